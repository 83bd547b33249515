import {
  type Bucket,
  type Outgoing,
  parseJson,
  type Subject,
  type UserMessage,
  type UserResponse,
} from '@parley/protocol';
import type { Logger } from 'pino';
import type { z } from 'zod';
import { ask } from './ask.ts';
import { type ConsumeOptions, Consumer } from './consumer.ts';
import type { Handler, Outcome } from './handle.ts';
import { unpack } from './large-bodies.ts';
import type { Link } from './link.ts';
import { isStored, publish } from './publish.ts';
import { lastStored } from './read-stored.ts';
import { Store, type StoreOptions } from './store.ts';
import { type SummaryWatch, watchSummaries } from './watch-summaries.ts';

export interface BusSetup {
  link: Link;
  log: Logger;
  /** Starts its consumers' names, and signs its messages. */
  service: string;
  /** Milliseconds. */
  ackWait: number;
  consumerSuffix?: string;
  deleteConsumers?: boolean;
  provision?(): Promise<void>;
  observe?(consumer: string, outcome: Outcome['is'], seconds: number): void;
}

/** One service's only way to the others. */
export class Bus {
  readonly #setup: BusSetup;
  readonly #link: Link;
  readonly #consumers: Pick<Consumer<unknown>, 'name' | 'problem' | 'drain' | 'delete'>[] = [];
  readonly #draining = new AbortController();

  constructor(setup: BusSetup) {
    this.#setup = setup;
    this.#link = setup.link;
  }

  /** Hands each message on a subject to one replica of this service, at least once. `filter` narrows the subject. */
  consume<T>(subject: Subject<T>, options: ConsumeOptions & { filter?: string }, handler: Handler<T>): void {
    const { service, consumerSuffix, observe } = this.#setup;
    const name = [service, subject.port, consumerSuffix].filter(Boolean).join('-');
    this.#consumers.push(
      new Consumer({
        ...this.#setup,
        ...options,
        name,
        subject,
        handler,
        filter: options.filter ?? subject.filter,
        observe: (outcome, seconds) => observe?.(name, outcome, seconds),
      }),
    );
  }

  /** Stores a message that no consumed message caused. A handler returns its messages instead. */
  publish(message: Outgoing): Promise<void> {
    return publish(this.#link, message, this.#setup.service);
  }

  /** Whether a message with this one's id is in its stream. */
  isStored(message: Outgoing): Promise<boolean> {
    return isStored(this.#link, message);
  }

  /** The newest stored message on `{prefix}.{tail}`. */
  async last<T>(subject: Subject<T>, tail: string): Promise<{ payload: T; at: string } | undefined> {
    const stored = await lastStored(this.#link, subject.stream, `${subject.prefix}.${tail}`);
    if (!stored) return undefined;
    const body = parseJson(await unpack(this.#link, stored.data, stored.header));
    return { payload: subject.read(body, stored.subject), at: stored.time.toISOString() };
  }

  /** Tells whoever is listening now. Nothing is stored. */
  broadcast(subject: string, body: object): void {
    if (!this.#link.nc.isClosed()) this.#link.nc.publish(subject, JSON.stringify(body));
  }

  /** Sends a user message as a channel does, and yields the responses to it. */
  ask(message: UserMessage, signal?: AbortSignal): AsyncGenerator<UserResponse> {
    return ask(this.#link, message, this.#setup.service, signal);
  }

  store<State extends object>(bucket: Bucket, schema: z.ZodType<State>, options?: StoreOptions<State>): Store<State> {
    return new Store(this.#link, bucket, schema, options);
  }

  watchSummaries<Summary>(
    bucket: Bucket,
    schema: z.ZodType<Summary>,
    onChange: (id: string, summary: Summary | undefined) => void,
  ): SummaryWatch {
    return watchSummaries(this.#link, bucket, schema, onChange, this.#draining.signal);
  }

  /** Why a message published now might not be handled. */
  problems(): string[] {
    return this.#consumers.flatMap(({ name, problem }) => (problem ? [`${name} ${problem}`] : []));
  }

  /** Stops consuming, and gives running handlers `patience` milliseconds. */
  async drain(patience: number): Promise<void> {
    this.#draining.abort();
    await Promise.all(this.#consumers.map((consumer) => consumer.drain(patience)));
    if (this.#setup.deleteConsumers) await Promise.allSettled(this.#consumers.map((consumer) => consumer.delete()));
  }
}
