import { setTimeout as sleep } from 'node:timers/promises';
import { DeliverPolicy, type JsMsg } from '@nats-io/jetstream';
import { ParleyError } from '@parley/protocol';
import { within } from '../within.ts';
import type { Link } from './link.ts';
import { lastStored } from './read-stored.ts';

const CATCH_UP_MS = 20_000;

/** What the client reports once its consumer or stream may be gone. */
const LOST = ['consumer_deleted', 'consumer_not_found', 'stream_not_found', 'heartbeats_missed', 'no_responders'];

export interface Watch {
  /** Resolves once everything stored before this call has been passed on. Throws after `patience` milliseconds. */
  catchUp(patience?: number): Promise<void>;
}

interface Source {
  stream: string;
  filter: string;
  headersOnly: boolean;
  /** Ends the watch. */
  signal: AbortSignal;
}

/** Passes on what a stream holds and what it gets, in order, through server restarts and a stream that is made again. */
export function watch(link: Link, source: Source, onMessage: (message: JsMsg) => Promise<void>): Watch {
  const { stream, filter, headersOnly, signal } = source;
  let seen = 0;
  let created: string | undefined;

  async function follow(): Promise<void> {
    const info = await link.jsm.streams.info(stream);
    if (info.created !== created || info.state.last_seq < seen) {
      created = info.created;
      seen = 0;
    }
    const consumer = await link.js.consumers.get(stream, {
      filter_subjects: filter,
      headers_only: headersOnly,
      deliver_policy: DeliverPolicy.StartSequence,
      opt_start_seq: seen + 1,
    });
    const messages = await consumer.consume({ max_messages: 1000, expires: 2000 });
    const stop = () => messages.stop();
    signal.addEventListener('abort', stop);
    void (async () => {
      // Left alone, the client would go on from its old position, in what may be a new stream.
      for await (const { type } of messages.status()) if (LOST.includes(type)) stop();
    })();
    try {
      if (signal.aborted) stop();
      for await (const message of messages) {
        await onMessage(message);
        seen = message.seq;
      }
    } finally {
      signal.removeEventListener('abort', stop);
    }
  }

  void (async () => {
    while (!signal.aborted && !link.nc.isClosed()) await follow().catch(() => sleep(250));
  })();

  async function reachEnd(deadline: number): Promise<boolean> {
    const end = (await lastStored(link, stream, filter))?.seq ?? 0;
    while (seen < end && Date.now() < deadline && !signal.aborted) await sleep(2);
    return seen >= end;
  }

  return {
    async catchUp(patience = CATCH_UP_MS) {
      const deadline = Date.now() + patience;
      if (await within(patience + 10, reachEnd(deadline))) return;
      throw new ParleyError('unavailable', `${stream} is still being read. Try again.`);
    },
  };
}
