import { setTimeout as sleep } from 'node:timers/promises';
import type { ConsumerInfo, JsMsg } from '@nats-io/jetstream';
import type { Subscription } from '@nats-io/transport-node';
import { deriveId } from '@parley/protocol';
import { LRUCache } from 'lru-cache';
import type { Link } from './link.ts';
import { nextStored } from './read-stored.ts';

/** A message waits this long for one that is held elsewhere, and then gives its slot to others. */
const PATIENCE_MS = 2000;

/**
 * Makes the messages of one subject take turns, across replicas and crashes, with no write of its own: a message goes
 * once the stream shows no earlier one on its subject that may be unfinished.
 */
export class Turns {
  readonly created: string;
  readonly #link: Link;
  readonly #consumer: ConsumerInfo;
  /** What this process holds, by subject and sequence. Each promise says whether the message was finished. */
  readonly #held = new Map<string, Map<number, Promise<boolean>>>();
  /** Every message up to this sequence is acknowledged. One stuck message, on any subject, holds it back. */
  #floor = 0;
  /** So replicas also remember how far each subject is finished, and tell each other when one has to wait. */
  readonly #finished = new LRUCache<string, number>({ max: 10_000 });
  readonly #peers: Subscription;
  #refreshing?: Promise<void>;

  constructor(link: Link, consumer: ConsumerInfo) {
    this.#link = link;
    this.#consumer = consumer;
    this.created = consumer.created;
    this.#peers = link.nc.subscribe(`order.${consumer.name}.${deriveId(consumer.created)}`, {
      callback: (error, message) => {
        const [subject, through] = error ? [] : message.string().split(' ');
        if (subject && Number(through) < this.#through(subject)) this.#tellPeers(subject);
        else if (subject) this.#finish(subject, Number(through));
      },
    });
  }

  /** Runs `work`, which says whether it finished the message, in the message's turn. False if the turn did not come. */
  take(message: JsMsg, work: () => Promise<boolean>): Promise<boolean> {
    const { subject, seq } = message;
    const held = this.#held.get(subject) ?? new Map<number, Promise<boolean>>();
    const before = held.get(Math.max(0, ...[...held.keys()].filter((other) => other < seq)));
    const finished = (async () => {
      if ((await before) === false) return false;
      const done = (await this.#awaitTurn(message).catch(() => false)) && (await work());
      if (done) this.#finish(subject, seq);
      return done;
    })();
    this.#held.set(subject, held.set(seq, finished));
    return finished.finally(() => {
      held.delete(seq);
      if (held.size === 0) this.#held.delete(subject);
    });
  }

  close(): void {
    this.#peers.unsubscribe();
  }

  async #awaitTurn({ subject, seq }: JsMsg): Promise<boolean> {
    let [blocker, deadline] = [0, 0];
    const clearThrough = () => Math.max(this.#floor, this.#through(subject));
    for (let pause = 2; clearThrough() + 1 < seq; pause = Math.min(2 * pause, 100)) {
      const first = await nextStored(this.#link, this.#consumer.stream_name, subject, { seq: clearThrough() + 1 });
      if (!first || first.seq >= seq) break;

      this.#tellPeers(subject);
      await this.#refreshFloor();
      if (clearThrough() >= first.seq) continue;
      if (first.seq !== blocker) [blocker, deadline] = [first.seq, Date.now() + PATIENCE_MS];
      if (Date.now() > deadline) return false;
      await sleep(pause);
    }
    return true;
  }

  #through(subject: string): number {
    return this.#finished.get(subject) ?? 0;
  }

  #finish(subject: string, seq: number): void {
    if (seq > this.#through(subject)) this.#finished.set(subject, seq);
  }

  #tellPeers(subject: string): void {
    if (!this.#peers.isClosed())
      this.#link.nc.publish(this.#peers.getSubject(), `${subject} ${this.#through(subject)}`);
  }

  #refreshFloor(): Promise<void> {
    this.#refreshing ??= this.#link.jsm.consumers
      .info(this.#consumer.stream_name, this.#consumer.name)
      .then((info) => {
        this.#floor = info.ack_floor.stream_seq;
      })
      .finally(() => {
        this.#refreshing = undefined;
      });
    return this.#refreshing;
  }
}
