import { type Bucket, encodeId, type Outgoing, streamOf, subjectOf } from '@parley/protocol';
import { LRUCache } from 'lru-cache';
import type { z } from 'zod';
import { pack, unpack } from './large-bodies.ts';
import { isConflict, type Link } from './link.ts';
import { asRepeats } from './publish.ts';
import { lastStored } from './read-stored.ts';
import { writeSummary } from './summaries.ts';

const MAX_CONFLICTS = 50;

/** What a pure function decided. With no `state`, nothing is written, and `publish` is what may still be owed. */
export interface Decision<State> {
  state?: State;
  publish: Outgoing[];
}

export interface StoreOptions<State> {
  /** Written to the record's header, for `Bus.watchSummaries`. */
  summarise?(state: State): object;
  /** Whether this process is likely to change the record again soon, and so should remember it. */
  isHot?(state: State): boolean;
}

interface Revision<State> {
  state?: State;
  sequence: number;
}

/** The records of one bucket, each changed only by compare-and-set. */
export class Store<State extends object> {
  readonly #link: Link;
  readonly #bucket: Bucket;
  readonly #schema: z.ZodType<State>;
  readonly #options: StoreOptions<State>;
  /** Only ever a guess: a write is checked by the server, and a decision that writes nothing reads afresh. */
  readonly #guesses = new LRUCache<string, Revision<State>>({ maxSize: 8 * 2 ** 20 });

  constructor(link: Link, bucket: Bucket, schema: z.ZodType<State>, options: StoreOptions<State> = {}) {
    this.#link = link;
    this.#bucket = bucket;
    this.#schema = schema;
    this.#options = options;
  }

  async get(id: string): Promise<State | undefined> {
    return (await this.#read(id)).state;
  }

  /**
   * Applies a decision to a record, and returns the state that then holds with the messages to publish. `decide` must
   * be pure, because it runs again when another process wrote first.
   */
  async apply(
    id: string,
    decide: (state: State | undefined) => Decision<State>,
  ): Promise<Decision<State> & { changed: boolean }> {
    let current = this.#guesses.get(id) ?? { sequence: 0 };
    this.#guesses.delete(id);

    for (let attempt = 0; attempt < MAX_CONFLICTS; attempt++) {
      const decision = decide(current.state);
      if (decision.state) {
        if (await this.#write(id, decision.state, current.sequence)) return { ...decision, changed: true };
      } else if (attempt > 0) {
        return { state: current.state, publish: asRepeats(decision.publish), changed: false };
      }
      current = await this.#read(id);
    }
    throw new Error(`a record in ${this.#bucket.name} kept changing`);
  }

  /** Writes a record unless there is one, and returns the one that counts. */
  async create(id: string, fresh: State): Promise<{ state: State; isNew: boolean }> {
    const { state = fresh, changed } = await this.apply(id, (held) => ({
      state: held ? undefined : fresh,
      publish: [],
    }));
    return { state, isNew: changed };
  }

  async #read(id: string): Promise<Revision<State>> {
    const stored = await lastStored(this.#link, streamOf(this.#bucket), subjectOf(this.#bucket, encodeId(id)));
    if (!stored || stored.header.has('KV-Operation')) return { sequence: stored?.seq ?? 0 };

    const record = JSON.parse(Buffer.from(await unpack(this.#link, stored.data, stored.header)).toString());
    if (record.format !== this.#bucket.format) {
      // Not final: during an upgrade, a newer replica can take the message.
      throw new Error(`a record in ${this.#bucket.name} has format ${record.format}, which this release cannot read`);
    }
    return { state: this.#schema.parse(record), sequence: stored.seq };
  }

  async #write(id: string, state: State, expected: number): Promise<boolean> {
    const { data, headers, size } = await pack(this.#link, { format: this.#bucket.format, ...state });
    if (this.#options.summarise) writeSummary(headers, this.#options.summarise(state));
    headers.set('Nats-Expected-Last-Subject-Sequence', String(expected));
    try {
      const { seq } = await this.#link.js.publish(subjectOf(this.#bucket, encodeId(id)), data, { headers });
      if (this.#options.isHot?.(state)) this.#guesses.set(id, { state, sequence: seq }, { size });
      return true;
    } catch (error) {
      if (isConflict(error)) return false;
      throw error;
    }
  }
}
