import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ConsumerInfo, ConsumerMessages, JsMsg } from '@nats-io/jetstream';
import { reasonOf } from '@parley/protocol';
import { LRUCache } from 'lru-cache';
import { TRACEPARENT } from '../trace/traceparent.ts';
import type { Tracer } from '../trace/tracer.ts';
import { within } from '../within.ts';
import { ensureConsumer } from './ensure-consumer.ts';
import { type Delivery, type HandlerOptions, type Handling, handle, type Outcome, repair } from './handle.ts';
import { Turns } from './keep-order.ts';

/** A pull that gets no heartbeat for about this long is made again. */
const PULL_MS = 2000;

export interface ConsumeOptions extends HandlerOptions {
  /** Handlers running at once in this process. Default 256. */
  concurrency?: number;
}

export interface ConsumerSetup<T> extends Handling<T>, ConsumeOptions {
  name: string;
  filter: string;
  /** Milliseconds. */
  ackWait: number;
  tracer?: Tracer;
  observe?(outcome: Outcome['is'], seconds: number): void;
}

/** Across all replicas. */
export interface Backlog {
  consumer: string;
  /** Not yet delivered. */
  pending: number;
  /** Being handled, or handed back to come again. */
  unacked: number;
}

/** A durable consumer that pulls only what it has room for, keeps its messages alive, and makes itself again if lost. */
export class Consumer<T> {
  /** Why it is not taking messages, while it is not. */
  problem: string | undefined = 'is starting';

  readonly #setup: ConsumerSetup<T>;
  /** Waiting for its turn also makes a message come again, so an ordered consumer counts the attempts itself. */
  readonly #attempts = new LRUCache<number, number>({ max: 1000 });
  readonly #held = new Map<number, { message: JsMsg; settled: Promise<void> }>();
  readonly #stopping = new AbortController();
  readonly #cutOff = new AbortController();
  readonly #keepAlive: NodeJS.Timeout;
  readonly #pulling: Promise<void>;
  #turns?: Turns;
  #pull?: ConsumerMessages;
  #onRoom?: () => void;

  constructor(setup: ConsumerSetup<T>) {
    this.#setup = setup;
    setMaxListeners(0, this.#cutOff.signal);
    this.#keepAlive = setInterval(() => {
      for (const { message } of this.#held.values()) this.#tell(() => message.working());
    }, setup.ackWait / 3);
    this.#pulling = this.#run();
  }

  get name(): string {
    return this.#setup.name;
  }

  /** Takes no more messages, and gives those in hand `patience` milliseconds to finish. The rest are handed back. */
  async drain(patience: number): Promise<void> {
    this.problem = 'is stopping';
    this.#stopping.abort();
    this.#onRoom?.();
    this.#pull?.stop();

    const settled = this.#pulling.then(() => Promise.all([...this.#held.values()].map((each) => each.settled)));
    await within(patience, settled);
    this.#cutOff.abort();
    await within(500, settled);
    clearInterval(this.#keepAlive);
    this.#turns?.close();
  }

  async backlog(): Promise<Backlog> {
    const info = await this.#setup.link.jsm.consumers.info(this.#setup.subject.stream, this.name);
    return { consumer: this.name, pending: info.num_pending, unacked: info.num_ack_pending };
  }

  async delete(): Promise<void> {
    await this.#setup.link.jsm.consumers.delete(this.#setup.subject.stream, this.name);
  }

  async #run(): Promise<void> {
    const { link, log, subject } = this.#setup;
    const { signal } = this.#stopping;
    while (!signal.aborted && !link.nc.isClosed()) {
      try {
        await this.#pullFrom(await ensureConsumer(link, { ...this.#setup, stream: subject.stream }));
      } catch (error) {
        if (signal.aborted) return;
        if (!this.problem || this.problem === 'is starting') {
          log.warn({ consumer: this.name, reason: reasonOf(error) }, 'consumer is not receiving; trying again');
        }
        this.problem = `is not receiving (${reasonOf(error)})`;
        await repair(this.#setup, error);
        await sleep(250);
      }
    }
  }

  async #pullFrom(info: ConsumerInfo): Promise<void> {
    const { link, concurrency = 256, ordered } = this.#setup;
    if (ordered && this.#turns?.created !== info.created) {
      this.#turns?.close();
      this.#turns = new Turns(link, info);
    }
    const consumer = link.js.consumers.getConsumerFromInfo(info);
    const createdAt = Date.parse(info.created);

    while (!this.#stopping.signal.aborted && !link.nc.isClosed()) {
      this.problem = undefined;
      const room = concurrency - this.#held.size;
      if (room <= 0) {
        await new Promise<void>((resolve) => {
          this.#onRoom = resolve;
        });
        continue;
      }
      this.#pull = await consumer.fetch({ max_messages: room, expires: PULL_MS });
      if (this.#stopping.signal.aborted) this.#pull.stop();
      // A consumer that was made again starts from the beginning, so what is older than it may have been handled.
      for await (const message of this.#pull) this.#take(message, message.redelivered || +message.time <= createdAt);
    }
  }

  #take(message: JsMsg, repeat: boolean): void {
    // A server that restarts delivers again what is still being worked on here.
    if (this.#held.has(message.seq)) return;

    const work = async () => {
      const started = performance.now();
      const delivery = {
        subject: message.subject,
        at: message.timestamp,
        sequence: message.seq,
        repeat,
        signal: this.#cutOff.signal,
      };
      const attempt = this.#turns ? (this.#attempts.get(message.seq) ?? 0) + 1 : message.info.deliveryCount;
      const outcome = await this.#handle(message, delivery, attempt);
      if (outcome.is === 'retried') this.#attempts.set(message.seq, attempt);
      this.#setup.observe?.(outcome.is, (performance.now() - started) / 1000);
      this.#tell(() => (outcome.is === 'retried' ? message.nak(Math.ceil(outcome.delay)) : message.ack()));
      return outcome.is !== 'retried';
    };
    const done = this.#turns ? this.#turns.take(message, work) : work();
    const settled = done.then((finished) => {
      if (!finished) this.#tell(() => message.nak(250));
      this.#held.delete(message.seq);
      this.#onRoom?.();
    });
    this.#held.set(message.seq, { message, settled });
  }

  #handle(message: JsMsg, delivery: Delivery, attempt: number): Promise<Outcome> {
    const { tracer, subject, maxBytes: isFromOutside } = this.#setup;
    if (!tracer) return handle(this.#setup, message, delivery, attempt);
    const given = message.headers?.get(TRACEPARENT);
    const traced = { prefix: subject.prefix, consumer: this.name, attempt };
    return tracer.around(traced, isFromOutside ? tracer.adopt(given) : given, () =>
      handle(this.#setup, message, delivery, attempt),
    );
  }

  /** An acknowledgement that cannot be sent is not needed: the message comes again, and handlers expect that. */
  #tell(acknowledge: () => void): void {
    if (!this.#setup.link.nc.isClosed()) acknowledge();
  }
}
