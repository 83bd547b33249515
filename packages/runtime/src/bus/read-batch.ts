import { setTimeout as sleep } from 'node:timers/promises';
import { AckPolicy, DeliverPolicy, JetStreamError, type JsMsg } from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import type { Link } from './link.ts';

const MAX_MESSAGES = 2000;
const ENOUGH_BYTES = 2 ** 20;

/** A delivery's subjects count towards a fetch's size. */
const SUBJECT_ROOM = 16 * 1024;

/** In a cluster, a consumer can be confirmed before every server knows the way to it. */
const FINDING_MS = 5000;
const isUnknownYet = (error: unknown) => error instanceof JetStreamError && 'code' in error && error.code === 503;

/** About a megabyte of what a stream holds from `seq` on, with nothing left out: two messages at least, if it has them. */
export async function readBatch({ nc, js, jsm }: Link, stream: string, seq: number): Promise<JsMsg[]> {
  const info = await jsm.consumers.add(stream, {
    ack_policy: AckPolicy.None,
    deliver_policy: DeliverPolicy.StartSequence,
    opt_start_seq: seq,
    mem_storage: true,
    num_replicas: 1,
    inactive_threshold: nanos(10_000),
  });
  const batch: JsMsg[] = [];
  try {
    const consumer = js.consumers.getConsumerFromInfo(info);
    const wanted = Math.min(info.num_pending, MAX_MESSAGES);
    const max_bytes = Math.max(nc.info?.max_payload ?? 0, ENOUGH_BYTES) + SUBJECT_ROOM;
    const foundBy = Date.now() + FINDING_MS;
    let bytes = 0;
    while (batch.length < wanted) {
      const before = batch.length;
      try {
        for await (const message of await consumer.fetch({ max_bytes, expires: 2000 })) {
          // A delivery is lost when the connection drops, and must not be taken for a message that the stream lacks.
          if (message.info.deliverySequence !== batch.length + 1) return batch;
          batch.push(message);
          if (batch.length === wanted) return batch;
          bytes += message.data.length;
        }
      } catch (error) {
        if (isUnknownYet(error) && Date.now() < foundBy) {
          await sleep(20);
          continue;
        }
        // The client also throws when a fetch by size is simply full, at that size or at a hundred messages.
        if (batch.length === before) throw error;
      }
      const isEnough = bytes >= ENOUGH_BYTES / 2 && batch.length > 1;
      if (isEnough || batch.length === before) break;
    }
    return batch;
  } finally {
    jsm.consumers.delete(stream, info.name).catch(() => {});
  }
}
