import type { JsMsg } from '@nats-io/jetstream';
import { unpack } from './large-bodies.ts';
import type { Link } from './link.ts';
import { STREAM_ID } from './provision.ts';
import { readBatch } from './read-batch.ts';
import { nextStored } from './read-stored.ts';

/** A place in a stream. All but `seq` is there to tell the stream from another of the same name. */
export interface Cursor {
  /** While this stays the same, so does the stream. It can change for other reasons too. */
  created: string;
  /** Absent for a stream that someone else made. */
  id?: string;
  seq: number;
  /** When the last message that was read had been stored. */
  at?: string;
}

export interface StoredMessage {
  subject: string;
  at: string;
  /** The place after it. */
  cursor: Cursor;
  /** Throws a final error if it was a large body that has expired. */
  body(): Promise<Uint8Array>;
}

/** Messages that can no longer be read. Of a stream that was replaced, nobody knows how many there were. */
export interface Loss {
  lost: { cause: 'removed'; first: number; last: number } | { cause: 'replaced'; first: number };
  at: string;
  cursor: Cursor;
}

export interface Reading {
  items: (StoredMessage | Loss)[];
  /** Where the reading began. It differs from the given cursor for a stream that is new, or was restored whole. */
  start: Cursor;
  /** The stream holds more than this. */
  more: boolean;
}

export async function readAfter(link: Link, stream: string, given: Cursor | undefined): Promise<Reading> {
  const { created, config, state } = await link.jsm.streams.info(stream);
  const id = config.metadata?.[STREAM_ID];
  const cursor = given ?? { created, id, seq: 0 };
  const start = { created, id, seq: cursor.seq, at: cursor.at };
  if (cursor.created === created && cursor.seq === state.last_seq) return { items: [], start, more: false };

  // The message at the cursor is read again: if it is the same, so is the stream, even one restored from a backup.
  const batch = state.last_seq < cursor.seq ? [] : await readBatch(link, stream, Math.max(cursor.seq, 1));
  const known = batch[0]?.seq === cursor.seq ? batch.shift() : undefined;
  const isSame = known ? known.timestamp === cursor.at : cursor.id === id && state.last_seq >= cursor.seq;
  if (!isSame) {
    const seq = await lastKnown(link, stream, cursor, state.last_seq);
    const lost = { cause: 'replaced' as const, first: cursor.seq + 1 };
    return { items: [{ lost, at: now(), cursor: { created, id, ...seq } }], start: cursor, more: true };
  }

  const items: Reading['items'] = [];
  let place = start;
  const loseUpTo = (last: number, at: string) => {
    if (last <= place.seq) return;
    items.push({ lost: { cause: 'removed', first: place.seq + 1, last }, at, cursor: { ...place, seq: last } });
  };
  for (const message of batch) {
    loseUpTo(message.seq - 1, message.timestamp);
    place = { created, id, seq: message.seq, at: message.timestamp };
    items.push(stored(link, message, place));
  }
  // A consumer may be served by a replica that is behind, so only the leader can say that nothing is left.
  if (!batch.length && !(await nextStored(link, stream, '>', { seq: cursor.seq + 1 }))) loseUpTo(state.last_seq, now());
  return { items, start, more: (items.at(-1)?.cursor ?? start).seq < state.last_seq };
}

const now = () => new Date().toISOString();

function stored(link: Link, message: JsMsg, cursor: Cursor): StoredMessage {
  const body = () => unpack(link, message.data, message.headers);
  return { subject: message.subject, at: message.timestamp, cursor, body };
}

/** A stream that was put back from an older backup starts with messages that have been read. */
async function lastKnown(link: Link, stream: string, { at }: Cursor, end: number): Promise<Pick<Cursor, 'seq' | 'at'>> {
  const first = await nextStored(link, stream, '>', { seq: 1 });
  if (!at || !first || first.time.getTime() > Date.parse(at)) return { seq: 0 };
  const unread = await nextStored(link, stream, '>', { start_time: new Date(Date.parse(at) + 1).toISOString() });
  const seq = unread ? unread.seq - 1 : end;
  const [last] = await readBatch(link, stream, seq);
  return { seq, at: last?.timestamp };
}
