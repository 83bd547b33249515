import { setTimeout as sleep } from 'node:timers/promises';
import type { JsMsg } from '@nats-io/jetstream';
import type { Link } from './link.ts';
import { nextStored } from './read-stored.ts';

/**
 * Makes the messages of one subject take turns, across replicas and crashes, with no write of its own: a message goes
 * once the stream shows no earlier one on its subject that may still be unacknowledged.
 */
export class Turns {
  readonly #link: Link;
  readonly #stream: string;
  readonly #consumer: string;
  /** What this process holds, by subject and sequence. Each promise says whether the message was finished. */
  readonly #held = new Map<string, Map<number, Promise<boolean>>>();
  /** Every message up to this sequence is acknowledged. */
  #floor = 0;
  #refreshing?: Promise<void>;

  constructor(link: Link, stream: string, consumer: string) {
    this.#link = link;
    this.#stream = stream;
    this.#consumer = consumer;
  }

  /** Runs `work` in the message's turn. It returns false without running it if the turn has not come by `deadline`. */
  take(message: JsMsg, deadline: number, work: () => Promise<boolean>): Promise<boolean> {
    const held = this.#held.get(message.subject) ?? new Map<number, Promise<boolean>>();
    const before = Math.max(0, ...[...held.keys()].filter((seq) => seq < message.seq));
    const finished = (async () => {
      const clearThrough = (await held.get(before)) ? before : 0;
      return (await this.#awaitTurn(message, clearThrough, deadline).catch(() => false)) && work();
    })();
    this.#held.set(message.subject, held.set(message.seq, finished));
    return finished.finally(() => {
      held.delete(message.seq);
      if (held.size === 0) this.#held.delete(message.subject);
    });
  }

  async #awaitTurn(message: JsMsg, clearThrough: number, deadline: number): Promise<boolean> {
    for (let pause = 2; ; pause = Math.min(2 * pause, 100)) {
      const seq = Math.max(this.#floor, clearThrough) + 1;
      if (seq >= message.seq) return true;
      const first = await nextStored(this.#link, this.#stream, message.subject, { seq });
      if (!first || first.seq >= message.seq) return true;

      await this.#refreshFloor();
      if (this.#floor >= first.seq) continue;
      if (Date.now() > deadline) return false;
      await sleep(pause);
    }
  }

  #refreshFloor(): Promise<void> {
    this.#refreshing ??= this.#link.jsm.consumers
      .info(this.#stream, this.#consumer)
      .then((info) => {
        this.#floor = info.ack_floor.stream_seq;
      })
      .finally(() => {
        this.#refreshing = undefined;
      });
    return this.#refreshing;
  }
}
