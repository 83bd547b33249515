import { ParleyError, parseBusJson, type Subject } from '@parley/protocol';
import { unpack } from './large-bodies.ts';
import type { Link } from './link.ts';
import type { Stored } from './read-stored.ts';

type Message = Pick<Stored, 'subject' | 'data' | 'header'>;

/** The checked payload of a stored message. It throws a final error if that is not valid, or its large body is gone. */
export async function readPayload<T>(link: Link, subject: Subject<T>, message: Message): Promise<T> {
  const body = parseBusJson(await unpack(link, message.data, message.header));
  return subject.read(body, message.subject);
}

/** The same, with nothing in place of a final error. */
export async function tryReadPayload<T>(link: Link, subject: Subject<T>, message: Message): Promise<T | undefined> {
  try {
    return await readPayload(link, subject, message);
  } catch (error) {
    if (error instanceof ParleyError) return undefined;
    throw error;
  }
}
