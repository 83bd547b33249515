import { Objm } from '@nats-io/obj';
import { type Copies, LARGE_BODIES } from '@parley/protocol';
import { REFERENCE } from './large-bodies.ts';
import type { Link } from './link.ts';
import { findStored } from './publish.ts';
import { allStored } from './read-stored.ts';

export interface Found {
  stream: string;
  /** The sequence of the last of them, or 0 if there is none. */
  last: number;
  /** It is safe to repeat, from the search on. */
  erase(): Promise<void>;
}

export async function findCopies(link: Link, { stream, subject, keep_newest, one }: Copies): Promise<Found> {
  const found: { seq: number; body: string }[] = [];
  const candidates = one
    ? [await findStored(link, { stream, subject, ...one })]
    : allStored(link, stream, subject, { seq: 1 });
  for await (const each of candidates) if (each) found.push({ seq: each.seq, body: each.header.get(REFERENCE) });
  if (keep_newest) found.pop();
  const last = found.at(-1)?.seq ?? 0;

  async function erase(): Promise<void> {
    // Bodies go first, because only their messages know their names.
    for (const { body } of found) if (body) await (await new Objm(link.js).open(LARGE_BODIES)).delete(body);

    if (!stream.startsWith('KV_')) {
      // Deleting also overwrites the message on the disk.
      for (const { seq } of found) await link.jsm.streams.deleteMessage(stream, seq, true);
    } else if (last) {
      // A bucket lets no single message be deleted.
      await link.jsm.streams.purge(stream, { filter: subject, seq: last + 1 });
    }
  }
  return { stream, last, erase };
}
