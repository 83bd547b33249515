import { setTimeout as sleep } from 'node:timers/promises';
import { DeliverPolicy } from '@nats-io/jetstream';
import type { MsgHdrs } from '@nats-io/transport-node';
import { type Bucket, decodeId, ParleyError, streamOf, subjectOf } from '@parley/protocol';
import type { z } from 'zod';
import { within } from '../within.ts';
import type { Link } from './link.ts';
import { lastStored } from './read-stored.ts';

const SUMMARY = 'Parley-Summary';
const CATCH_UP_MS = 20_000;

export function writeSummary(headers: MsgHdrs, summary: object): void {
  headers.set(SUMMARY, Buffer.from(JSON.stringify(summary)).toString('base64url'));
}

export interface SummaryWatch {
  /** Resolves once everything written before this call has been passed on. Throws after `patience` milliseconds. */
  catchUp(patience?: number): Promise<void>;
}

/**
 * Passes on the summary of every record in a bucket, then of every change, without moving the records themselves.
 * A deleted record has no summary. The watch ends when `signal` aborts.
 */
export function watchSummaries<Summary>(
  link: Link,
  bucket: Bucket,
  schema: z.ZodType<Summary>,
  onChange: (id: string, summary: Summary | undefined) => void,
  signal: AbortSignal,
): SummaryWatch {
  const prefix = subjectOf(bucket, '');
  let seen = 0;

  async function follow(): Promise<void> {
    const consumer = await link.js.consumers.get(streamOf(bucket), {
      filter_subjects: `${prefix}>`,
      headers_only: true,
      deliver_policy: DeliverPolicy.StartSequence,
      opt_start_seq: seen + 1,
    });
    const changes = await consumer.consume({ max_messages: 1000, expires: 5000 });
    const stop = () => changes.stop();
    signal.addEventListener('abort', stop);
    try {
      if (signal.aborted) stop();
      for await (const { subject, headers, seq } of changes) {
        seen = seq;
        const [id, encoded] = [decodeId(subject.slice(prefix.length)), headers?.get(SUMMARY)];
        if (encoded) onChange(id, schema.parse(JSON.parse(Buffer.from(encoded, 'base64url').toString())));
        else if (headers?.has('KV-Operation')) onChange(id, undefined);
      }
    } finally {
      signal.removeEventListener('abort', stop);
    }
  }

  void (async () => {
    // A watch can fail across a server restart. It goes on from where it was.
    while (!signal.aborted && !link.nc.isClosed()) await follow().catch(() => sleep(250));
  })();

  async function reachEnd(deadline: number): Promise<void> {
    const end = (await lastStored(link, streamOf(bucket), `${prefix}>`))?.seq ?? 0;
    while (seen < end && Date.now() < deadline) await sleep(2);
  }

  return {
    async catchUp(patience = CATCH_UP_MS) {
      const deadline = Date.now() + patience;
      await within(patience + 10, reachEnd(deadline));
      if (Date.now() >= deadline)
        throw new ParleyError('unavailable', `${bucket.name} is still being read. Try again.`);
    },
  };
}
