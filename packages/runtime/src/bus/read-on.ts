import type { MsgHdrs } from '@nats-io/transport-node';
import type { Link } from './link.ts';
import { readBatch } from './read-batch.ts';
import { nextStored } from './read-stored.ts';

interface Part {
  /** Empty only if the stream holds nothing from there on. */
  messages: { subject: string; seq: number; data: Uint8Array; header?: MsgHdrs }[];
  mayHaveMore: boolean;
}

/** A batch from `seq` on. It may come from a replica that is behind, so only the leader can say that nothing is left. */
export async function readOn(link: Link, stream: string, seq: number): Promise<Part> {
  const batch = await readBatch(link, stream, seq);
  const last = batch.at(-1);
  if (!last) {
    const next = await nextStored(link, stream, '>', { seq });
    return { messages: next ? [next] : [], mayHaveMore: next !== null };
  }
  const messages = batch.map(({ subject, seq, data, headers }) => ({ subject, seq, data, header: headers }));
  return { messages, mayHaveMore: last.info.pending > 0 };
}
