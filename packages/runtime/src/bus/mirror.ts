import { headers } from '@nats-io/transport-node';
import { type Bucket, streamOf, subjectOf } from '@parley/protocol';
import type { Link } from './link.ts';
import { readOn } from './read-on.ts';

interface Entry {
  revision: number;
  /** Absent for a key that has been deleted. */
  value?: Buffer;
}

/**
 * A whole bucket in memory, with its keys and values as they are. Unlike a watch, it also notices what leaves no marker:
 * a purged stream, an expired key, a bucket that was made again.
 */
export class Mirror {
  readonly #link: Link;
  readonly #bucket: Bucket;
  readonly #repair: (error: unknown) => Promise<void>;
  #entries = new Map<string, Entry>();
  #place = { created: '', seq: 0 };

  constructor(link: Link, bucket: Bucket, repair: (error: unknown) => Promise<void>) {
    this.#link = link;
    this.#bucket = bucket;
    this.#repair = repair;
  }

  get entries(): ReadonlyMap<string, Entry> {
    return this.#entries;
  }

  /** Catches up, and returns the keys that others have changed. If it throws, nothing is taken in. */
  async sync(): Promise<string[]> {
    const { created, state } = await this.#link.jsm.streams.info(streamOf(this.#bucket)).catch(async (error) => {
      await this.#repair(error);
      throw error;
    });
    const { seq } = this.#place;
    const hasLost =
      state.last_seq < seq || (state.last_seq === seq && (state.num_subjects ?? 0) !== this.#entries.size);
    const isWhole = hasLost || created !== this.#place.created;
    const [read, end] = await this.#read(isWhole ? 0 : seq, state.last_seq, isWhole);

    const differs = (a?: Entry, b?: Entry) => a?.revision !== b?.revision || `${a?.value}` !== `${b?.value}`;
    const keys = new Set([...read.keys(), ...(isWhole ? this.#entries.keys() : [])]);
    const changed = [...keys].filter((key) => differs(read.get(key), this.#entries.get(key)));
    if (isWhole) this.#entries = read;
    else for (const [key, entry] of read) this.#entries.set(key, entry);
    this.#place = { created, seq: end };
    return changed;
  }

  /** Writes a key, or with no value deletes it. It throws if someone else has written it since the last `sync`. */
  async put(key: string, value: object | undefined): Promise<void> {
    const data = value && Buffer.from(JSON.stringify(value));
    const header = headers();
    header.set('Nats-Expected-Last-Subject-Sequence', String(this.#entries.get(key)?.revision ?? 0));
    if (!data) header.set('KV-Operation', 'DEL');
    const { seq } = await this.#link.js.publish(subjectOf(this.#bucket, key), data, { headers: header });
    this.#entries.set(key, { revision: seq, value: data });
  }

  /** A key that is written meanwhile moves to the end, so a reading of the whole goes on until nothing is left. */
  async #read(after: number, end: number, isWhole: boolean): Promise<[Map<string, Entry>, number]> {
    const stream = streamOf(this.#bucket);
    const prefix = subjectOf(this.#bucket, '');
    const read = new Map<string, Entry>();
    let seq = after;
    let isMoreLeft = false;
    while (seq < end || (isWhole && isMoreLeft)) {
      const { messages, mayHaveMore } = await readOn(this.#link, stream, seq + 1);
      if (!messages.length) break;
      for (const { subject, data, header, seq: revision } of messages) {
        const isDeleted = header?.has('KV-Operation') || header?.has('Nats-Marker-Reason');
        read.set(subject.slice(prefix.length), { revision, value: isDeleted ? undefined : Buffer.from(data) });
        seq = revision;
      }
      isMoreLeft = mayHaveMore;
    }
    return [read, Math.max(seq, end)];
  }
}
