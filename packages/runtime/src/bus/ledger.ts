import { DiscardPolicy } from '@nats-io/jetstream';
import { headers } from '@nats-io/transport-node';
import type { LedgerStream } from '@parley/protocol';
import { hasCode, isConflict, isStreamMissing, type Link } from './link.ts';
import { ensure } from './provision.ts';
import type { Cursor } from './read-after.ts';
import { readOn } from './read-on.ts';
import { lastStored } from './read-stored.ts';

/** JetStream reserves a stream's whole limit against the disk, so the limit is raised by this much at a time. */
const STEP_BYTES = 16 * 2 ** 20;

const HEADER_ROOM = 1024;

// JetStream's error codes that the client has no name for.
const STORE_FAILED = 10077;
const NO_STORAGE_LEFT = 10047;

export interface LedgerLimits {
  maxBytes: number;
  replicas?: number;
}

export interface LedgerEntry {
  seq: number;
  text: string;
}

/** The ledger has reached its limit, or the server's. */
export class LedgerFull extends Error {
  override readonly name = 'LedgerFull';
}

/** A stream of texts that is only appended to. It is made when it is first used. */
export class Ledger {
  readonly #link: Link;
  readonly #stream: LedgerStream;
  readonly #limits: LedgerLimits;
  /** The size of the last entry, if there was no room for it. */
  #refusedBytes = 0;

  constructor(link: Link, stream: LedgerStream, limits: LedgerLimits) {
    this.#link = link;
    this.#stream = stream;
    this.#limits = limits;
  }

  /** An entry never travels by reference, because large bodies expire. */
  get maxEntryBytes(): number {
    return Math.min(this.#link.nc.info?.max_payload ?? 2 ** 20, 2 ** 19) - HEADER_ROOM;
  }

  /** Makes the stream if it is missing, and applies the number of replicas. */
  open(): Promise<void> {
    const { name, subject, expiring } = this.#stream;
    const { maxBytes, replicas } = this.#limits;
    return ensure(this.#link, name, {
      create: () =>
        this.#link.jsm.streams.add({
          name,
          subjects: [subject],
          discard: DiscardPolicy.New,
          max_bytes: Math.min(STEP_BYTES, maxBytes),
          num_replicas: replicas ?? 1,
          ...(expiring ? { allow_msg_ttl: true } : { deny_delete: true, deny_purge: true }),
        }),
      update: () => (replicas ? { num_replicas: replicas } : {}),
    });
  }

  async end(): Promise<Cursor> {
    const { created, state } = await this.#opened(() => this.#link.jsm.streams.info(this.#stream.name));
    return { created, seq: state.last_seq };
  }

  /** Stores an entry right after `seq`. It returns false, and stores nothing, if that is no longer the last. */
  async appendAfter(seq: number, text: string): Promise<boolean> {
    try {
      await this.#append(text, 'Nats-Expected-Last-Sequence', String(seq));
      return true;
    } catch (error) {
      if (isConflict(error)) return false;
      throw error;
    }
  }

  /** Stores an entry that the server removes after `milliseconds`, and returns its place. */
  appendFor(milliseconds: number, text: string): Promise<number> {
    return this.#append(text, 'Nats-TTL', `${Math.max(1, Math.ceil(milliseconds / 1000))}s`);
  }

  /** Throws `LedgerFull` while an entry that was refused would be refused again. */
  async requireRoom(): Promise<void> {
    if (this.#refusedBytes) await this.#makeRoom(this.#refusedBytes);
    this.#refusedBytes = 0;
  }

  async get(seq: number): Promise<string | undefined> {
    return (await this.#opened(() => this.#link.jsm.streams.getMessage(this.#stream.name, { seq })))?.string();
  }

  async last(): Promise<LedgerEntry | undefined> {
    const stored = await this.#opened(() => lastStored(this.#link, this.#stream.name, this.#stream.subject));
    return stored ? { seq: stored.seq, text: stored.string() } : undefined;
  }

  /** The entries after `after`, up to `end`. About a megabyte is held at a time. */
  async *read(after: number, end: number): AsyncGenerator<LedgerEntry> {
    for (let seq = after; seq < end; ) {
      const { messages } = await readOn(this.#link, this.#stream.name, seq + 1);
      if (!messages.length) return;
      for (const message of messages) {
        if (message.seq > end) return;
        seq = message.seq;
        yield { seq, text: Buffer.from(message.data).toString() };
      }
    }
  }

  async #append(text: string, header: string, value: string): Promise<number> {
    const options = { headers: headers() };
    options.headers.set(header, value);
    const send = async () => (await this.#opened(() => this.#link.js.publish(this.#stream.subject, text, options))).seq;
    try {
      return await send();
    } catch (error) {
      if (!hasCode(error, STORE_FAILED)) throw error;
      this.#refusedBytes = Buffer.byteLength(text) + HEADER_ROOM;
      await this.requireRoom();
      return send();
    }
  }

  async #makeRoom(bytes: number): Promise<void> {
    const { jsm } = this.#link;
    const { name } = this.#stream;
    const { maxBytes } = this.#limits;
    const { config, state } = await jsm.streams.info(name);
    if (config.max_bytes < 0 || state.bytes + bytes <= config.max_bytes) return;
    if (state.bytes + bytes > maxBytes) throw new LedgerFull(`${name} has reached its limit`);
    await jsm.streams.update(name, { max_bytes: Math.min(config.max_bytes + STEP_BYTES, maxBytes) }).catch((cause) => {
      throw hasCode(cause, NO_STORAGE_LEFT) ? new LedgerFull(`NATS has no storage left for ${name}`, { cause }) : cause;
    });
  }

  async #opened<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      if (!isStreamMissing(error)) throw error;
      await this.open();
      return work();
    }
  }
}
