import { AsyncLocalStorage } from 'node:async_hooks';
import type { Outgoing } from '@parley/protocol';
import type { Outcome } from '../bus/handle.ts';
import { readTraceparent, type TraceContext, writeTraceparent } from './traceparent.ts';

/** All that a span may know of a delivery. The subject is left out, because it holds users' and channels' ids. */
export interface Traced {
  /** Of the subject. */
  prefix: string;
  consumer: string;
  attempt: number;
}

export interface Span {
  context: TraceContext;
  published(message: Outgoing): void;
  /** A span that is not ended is not exported. */
  end(outcome: Outcome['is']): void;
}

export interface Recorder {
  start(delivery: Traced, parent: TraceContext | undefined): Span | undefined;
  /** Whether to record a trace that an outsider began. */
  samples(parent: TraceContext): boolean;
}

interface Running {
  span: Span;
  isParent: boolean;
  isOver: boolean;
}

/** Gives each delivery a span, and what is published during it that span's context. */
export class Tracer {
  readonly #recorder: Recorder;
  readonly #running = new AsyncLocalStorage<Running>();

  constructor(recorder: Recorder) {
    this.#recorder = recorder;
  }

  async around(delivery: Traced, traceparent: string | undefined, handle: () => Promise<Outcome>): Promise<Outcome> {
    const parent = readTraceparent(traceparent);
    const span = this.#recorder.start(delivery, parent);
    if (!span) return handle();
    const running = { span, isParent: false, isOver: false };
    const outcome = await this.#running.run(running, handle);
    running.isOver = true;
    // An outbox hands a message back for days, and a receipt belongs to no trace. Neither is worth a span.
    const isIdle = outcome.is === 'retried' ? outcome.isWaiting : outcome.is === 'handled' && !parent;
    if (running.isParent || !isIdle) span.end(outcome.is);
    return outcome;
  }

  /** The `traceparent` for work that the running handler causes. */
  current(): string | undefined {
    const running = this.#live();
    if (!running) return undefined;
    running.isParent = true;
    return writeTraceparent(running.span.context);
  }

  stamp(message: Outgoing): Outgoing {
    this.#live()?.span.published(message);
    return { ...message, traceparent: message.traceparent ?? this.current() };
  }

  /** An outsider's `traceparent`, if it is well-formed, with this mesh's own decision on recording it. */
  adopt(traceparent: unknown): string | undefined {
    const parent = readTraceparent(traceparent);
    return parent && writeTraceparent({ ...parent, isSampled: this.#recorder.samples(parent) });
  }

  /** A timer or a watch that a handler started inherits its context, and outlives it. */
  #live(): Running | undefined {
    const running = this.#running.getStore();
    return running?.isOver ? undefined : running;
  }
}

/** For a program that exports no spans, so that a trace does not end at it. */
export const passingTracesOn = () =>
  new Tracer({
    start: (_, context) => context && { context, published() {}, end() {} },
    samples: ({ isSampled }) => isSampled,
  });
