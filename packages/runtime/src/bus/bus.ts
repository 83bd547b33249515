import { setMaxListeners } from 'node:events';
import {
  type Bucket,
  type Copies,
  decodeId,
  type LedgerStream,
  type Outgoing,
  parseJson,
  type Subject,
  streamOf,
  subjectOf,
  type UserMessage,
  type UserResponse,
} from '@parley/protocol';
import { z } from 'zod';
import type { Tracer } from '../trace/tracer.ts';
import { type AskOptions, ask } from './ask.ts';
import { type Backlog, type ConsumeOptions, Consumer } from './consumer.ts';
import { DeadLetters } from './dead-letters.ts';
import { type Found, findCopies } from './find-copies.ts';
import { type Handler, type Outcome, repair } from './handle.ts';
import { unpack } from './large-bodies.ts';
import { Ledger, type LedgerLimits } from './ledger.ts';
import type { Link } from './link.ts';
import { LiveBus, type LiveSetup } from './live-bus.ts';
import { Mirror } from './mirror.ts';
import { findStored, isStored, publish } from './publish.ts';
import { type Cursor, type Reading, readAfter } from './read-after.ts';
import { readPayload, tryReadPayload } from './read-payload.ts';
import { allStored, lastStored } from './read-stored.ts';
import { Store, type StoreOptions } from './store.ts';
import { readSummary } from './summaries.ts';
import { type Watch, watch } from './watch.ts';

export interface BusSetup extends LiveSetup {
  /** Milliseconds. */
  ackWait: number;
  consumerSuffix?: string;
  deleteConsumers?: boolean;
  provision?(): Promise<void>;
  /** Absent while tracing is off. */
  tracer?: Tracer;
  observe?(consumer: string, outcome: Outcome['is'], seconds: number): void;
}

interface Narrowing {
  /** Takes only this part of the subject. */
  filter?: string;
  /** The consumer's name, where it is not the service's own. */
  name?: string;
}

export interface Consuming {
  /** Hands back what this replica holds, and takes no more. The messages wait for another. */
  stop(): Promise<void>;
}

/** One service's only way to the others. */
export class Bus extends LiveBus {
  readonly #setup: BusSetup;
  readonly #link: Link;
  readonly #consumers = new Set<Pick<Consumer<unknown>, 'name' | 'problem' | 'drain' | 'delete' | 'backlog'>>();
  readonly #onStored: { prefix: string; listener(payload: unknown): unknown }[] = [];
  /** Watches outlast the handlers, which decide by them. */
  readonly #drained = new AbortController();

  constructor(setup: BusSetup) {
    super(setup);
    setMaxListeners(0, this.#drained.signal);
    this.#setup = setup;
    this.#link = setup.link;
  }

  get tracer(): Tracer | undefined {
    return this.#setup.tracer;
  }

  /** Hands each message on a subject to one replica of this service, at least once. */
  consume<T>(subject: Subject<T>, options: ConsumeOptions & Narrowing, handler: Handler<T>): Consuming {
    const { service, consumerSuffix, observe } = this.#setup;
    const name = [options.name ?? `${service}-${subject.port}`, consumerSuffix].filter(Boolean).join('-');
    const consumer = new Consumer({
      ...this.#setup,
      ...options,
      name,
      subject,
      handler,
      publish: (message) => this.publish(message),
      filter: options.filter ?? subject.filter,
      observe: (outcome, seconds) => observe?.(name, outcome, seconds),
    });
    this.#consumers.add(consumer);
    return { stop: () => consumer.drain(0).finally(() => this.#consumers.delete(consumer)) };
  }

  /** Stores a message that no consumed message caused. A handler returns its messages instead. */
  async publish(message: Outgoing): Promise<void> {
    if (!(await publish(this.#link, this.tracer?.stamp(message) ?? message, this.#setup.service))) return;
    for (const { prefix, listener } of this.#onStored) {
      if (message.subject.startsWith(prefix)) void this.guard(prefix, () => listener(message.payload));
    }
  }

  /** Tells of each message that this bus is the first to store. For counting: a repeat is left out, and a crash can lose one. */
  onStored<T>(subject: Subject<T>, listener: (payload: T) => unknown): void {
    this.#onStored.push({ prefix: `${subject.prefix}.`, listener });
  }

  /** Whether a message with this one's id is in its stream. */
  isStored(message: Outgoing): Promise<boolean> {
    return isStored(this.#link, message);
  }

  /** What its stream holds under this message's id. */
  async stored<T>(subject: Subject<T>, message: Outgoing): Promise<T | undefined> {
    const stored = await findStored(this.#link, message);
    return stored && readPayload(this.#link, subject, stored);
  }

  /** The newest stored message on `{prefix}.{tail}`. One that cannot be read counts as none: its consumer refuses it. */
  async last<T>(subject: Subject<T>, tail: string): Promise<{ payload: T; at: string } | undefined> {
    const stored = await lastStored(this.#link, subject.stream, `${subject.prefix}.${tail}`);
    if (!stored) return undefined;
    const payload = await tryReadPayload(this.#link, subject, stored);
    return payload === undefined ? undefined : { payload, at: stored.time.toISOString() };
  }

  /** The stored messages on `{prefix}.{tail}` that come after the sequence `seq`, oldest first. */
  async *after<T>(subject: Subject<T>, tail: string, seq: number): AsyncGenerator<{ payload: T; seq: number }> {
    for await (const stored of allStored(this.#link, subject.stream, `${subject.prefix}.${tail}`, { seq: seq + 1 })) {
      yield { payload: await readPayload(this.#link, subject, stored), seq: stored.seq };
    }
  }

  /** Finds stored messages, to be erased with their large bodies. */
  copiesOf(copies: Copies): Promise<Found> {
    return findCopies(this.#link, copies);
  }

  /** Sends a user message as a channel does, and yields the responses to it. */
  ask(message: UserMessage, options?: AskOptions): AsyncGenerator<UserResponse> {
    return ask(this.#link, message, this.#setup.service, options);
  }

  store<State extends object>(bucket: Bucket, schema: z.ZodType<State>, options?: StoreOptions<State>): Store<State> {
    return new Store(this.#link, bucket, schema, options);
  }

  deadLetters(): DeadLetters {
    return new DeadLetters(this.#link, this.#setup.service);
  }

  mirror(bucket: Bucket): Mirror {
    return new Mirror(this.#link, bucket, (error) => repair(this.#setup, error));
  }

  ledger(stream: LedgerStream, limits: LedgerLimits): Ledger {
    return new Ledger(this.#link, stream, limits);
  }

  /** The next part of a stream, in order, for a reader that keeps its own place. */
  readAfter(stream: string, cursor: Cursor | undefined): Promise<Reading> {
    return this.#repairing(readAfter(this.#link, stream, cursor));
  }

  /** The place after the last message that a stream has taken. */
  async endOf(stream: string): Promise<Cursor> {
    const { created, state } = await this.#link.jsm.streams.info(stream);
    return { created, seq: state.last_seq };
  }

  /** Passes on the latest stored message of each subject, then every new one, to every replica. */
  watch<T>(subject: Subject<T>, onMessage: (payload: T, at: string) => void): Watch {
    return watch(this.#link, { ...subject, headersOnly: false, signal: this.#drained.signal }, (message) =>
      this.guard(subject.filter, async () => {
        const body = parseJson(await unpack(this.#link, message.data, message.headers));
        onMessage(subject.read(body, message.subject), message.timestamp);
      }),
    );
  }

  /**
   * Passes on the summary of every record in a bucket, then of every change, without moving the records themselves.
   * A deleted record has no summary.
   */
  watchSummaries<Summary>(
    bucket: Bucket,
    schema: z.ZodType<Summary>,
    onChange: (id: string, summary: Summary | undefined) => void,
  ): Watch {
    const prefix = subjectOf(bucket, '');
    const compiled = z.compile(schema);
    const source = { stream: streamOf(bucket), filter: `${prefix}>`, headersOnly: true, signal: this.#drained.signal };
    const { catchUp } = watch(this.#link, source, ({ subject, headers }) =>
      this.guard(source.filter, () => {
        const id = decodeId(subject.slice(prefix.length));
        const summary = readSummary(headers);
        if (summary || headers?.has('KV-Operation')) onChange(id, summary ? compiled.parse(summary) : undefined);
      }),
    );
    return { catchUp: (patience) => this.#repairing(catchUp(patience)) };
  }

  /** What waits for each of this replica's consumers. One that NATS does not know now is left out. */
  async backlogs(): Promise<Backlog[]> {
    const asked = await Promise.allSettled([...this.#consumers].map((consumer) => consumer.backlog()));
    return asked.flatMap((each) => (each.status === 'fulfilled' ? [each.value] : []));
  }

  /** How many messages a stream holds, and when it took the last, in milliseconds since 1970. */
  async sizeOf(stream: string): Promise<{ messages: number; lastAt: number }> {
    const { state } = await this.#link.jsm.streams.info(stream);
    return { messages: state.messages, lastAt: state.messages ? Date.parse(state.last_ts) : 0 };
  }

  /** Why a message published now might not be handled. */
  problems(): string[] {
    return [...this.#consumers].flatMap(({ name, problem }) => (problem ? [`${name} ${problem}`] : []));
  }

  /** Stops consuming, and gives running handlers `patience` milliseconds. */
  async drain(patience: number): Promise<void> {
    this.stopAnswering();
    await Promise.all([...this.#consumers].map((consumer) => consumer.drain(patience)));
    this.#drained.abort();
    if (this.#setup.deleteConsumers)
      await Promise.allSettled([...this.#consumers].map((consumer) => consumer.delete()));
  }

  /** A read that misses its stream has it made again, for the next try. */
  #repairing<T>(read: Promise<T>): Promise<T> {
    return read.catch(async (error) => {
      await repair(this.#setup, error);
      throw error;
    });
  }
}
