import type { MsgRequest, StoredMsg } from '@nats-io/jetstream';
import type { Link } from './link.ts';

/** From a sequence number, or from a time. */
type Start = { seq: number } | { start_time: string };

export function nextStored({ jsm }: Link, stream: string, subject: string, start: Start): Promise<StoredMsg | null> {
  // The server takes these queries; the client's types list them for direct reads only.
  return jsm.streams.getMessage(stream, { ...start, next_by_subj: subject } as unknown as MsgRequest);
}

export function lastStored({ jsm }: Link, stream: string, subject: string): Promise<StoredMsg | null> {
  return jsm.streams.getMessage(stream, { last_by_subj: subject });
}

/** The messages that a stream holds on a subject, oldest first. */
export async function* allStored(link: Link, stream: string, subject: string, start: Start): AsyncGenerator<StoredMsg> {
  let message = await nextStored(link, stream, subject, start);
  while (message) {
    yield message;
    message = await nextStored(link, stream, subject, { seq: message.seq + 1 });
  }
}
