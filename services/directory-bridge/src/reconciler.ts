import type { OrgKeys } from '@parley/identity';
import { ParleyError, reasonOf } from '@parley/protocol';
import type { Bus, Logger, Mirror } from '@parley/runtime';
import { type DirectoryApi, inShort, type Listing } from './directory-api.ts';
import { eachOf } from './each-of.ts';
import { cidOf } from './oasf/cid.ts';
import { InvalidRecord, readRecord } from './oasf/read-record.ts';
import { didOfAgent } from './own-records.ts';
import { Registrar } from './registrar.ts';
import { Registrations } from './registrations.ts';
import type { DirectorySettings } from './settings.ts';

/** Between rounds, the buckets are read again and heartbeats get their turn. */
const KEYS_A_ROUND = 256;

export interface Setup {
  bus: Bus;
  log: Logger;
  api: DirectoryApi;
  config: DirectorySettings;
  org: string;
  keys(): OrgKeys;
}

/** Makes the directory equal to the bucket. All that it holds can be read from NATS again. */
export class Reconciler {
  readonly #setup: Setup;
  readonly #registrations: Registrations;
  readonly #registrar: Registrar;
  /** Each key of the bucket, with its record's CID. One that is not valid has none, and keeps what it had in the directory. */
  readonly #wanted = new Map<string, string | undefined>();
  readonly #due = new Map<string, { at: number; failures: number }>();
  #checkAt = 0;
  #signedWith?: string;

  constructor(setup: Setup) {
    const { bus, api, config } = setup;
    this.#setup = setup;
    this.#registrations = new Registrations(bus);
    this.#registrar = new Registrar(
      api,
      this.#registrations,
      `${config.backend} ${new URL(config.directory_url ?? '').href}`,
    );
  }

  get counts() {
    return {
      registered: [...this.#registrations.all.values()].filter(({ current }) => current).length,
      waiting: this.#due.size,
    };
  }

  /** Takes note of keys that have changed in the bucket. */
  note(records: Mirror, keys: string[]): void {
    for (const key of keys) {
      if (records.entries.get(key)?.value) this.#wanted.set(key, undefined);
      else this.#wanted.delete(key);
      this.#soon(key);
    }
  }

  /** Does some of what is due, and says whether there was any. It throws only when NATS is away. */
  async round(records: Mirror | undefined, signal: AbortSignal): Promise<boolean> {
    const keys = this.#setup.keys();
    for (const key of await this.#registrations.sync()) this.#soon(key);
    if (keys.signing.kid !== this.#signedWith) for (const key of this.#wanted.keys()) this.#soon(key);
    this.#signedWith = keys.signing.kid;
    if (records && Date.now() >= this.#checkAt) await this.#keepAlive(signal);

    const now = Date.now();
    const due = [...this.#due].filter(([, { at }]) => at <= now).sort(([, a], [, b]) => a.at - b.at);
    const batch = due.slice(0, KEYS_A_ROUND).map(([key]) => key);
    const unfinished = new Set<string>();
    const attempt = (step: (key: string) => Promise<void>, deadline = Date.now() + this.#setup.config.timeout) =>
      eachOf(batch, async (key) => {
        if (Date.now() > deadline) unfinished.add(key);
        if (signal.aborted || unfinished.has(key)) return;
        await step(key).catch(async (error) => {
          const willRetry = await this.#fail(key, error, records);
          if (willRetry) unfinished.add(key);
        });
      });

    // Nothing is taken out while anything is put in, because two keys can share a CID.
    await attempt(async (key) => {
      const listing = records && this.#listingOf(key, records, keys);
      if (listing) await this.#registrar.register(listing, keys);
    });
    const inUse = new Set(batch.length ? [...this.#wanted.keys()].flatMap((key) => this.#keptFor(key) ?? []) : []);
    await attempt((key) => this.#registrar.retire(key, this.#keptFor(key), inUse));
    for (const key of batch) if (!unfinished.has(key) && !signal.aborted) this.#due.delete(key);
    return batch.length > 0;
  }

  #listingOf(key: string, records: Mirror, keys: OrgKeys): Listing | undefined {
    const { api, config, org } = this.#setup;
    const { value } = records.entries.get(key) ?? {};
    if (!value) return undefined;
    const record = readRecord(value, api.isAgntcy ? { author: org, fallbackSkill: config.fallback_skill } : undefined);
    const cid = cidOf(record);
    this.#wanted.set(key, cid);
    return {
      entity_id: key,
      agent_did: this.#registrations.all.get(key)?.agent_did ?? didOfAgent(keys, key),
      record,
      cid,
    };
  }

  /** The ids that may stay in the directory for a key. Nothing, if the key is gone. */
  #keptFor(key: string): string[] | undefined {
    const { held = [], current } = this.#registrations.all.get(key) ?? {};
    if (!this.#wanted.has(key)) return undefined;
    const cid = this.#wanted.get(key);
    return cid || current ? held.filter((id) => id === current?.id || id === cid) : held;
  }

  async #keepAlive(signal: AbortSignal): Promise<void> {
    try {
      for await (const key of this.#registrar.keepAlive()) {
        this.#soon(key);
        if (signal.aborted) break;
      }
    } catch (error) {
      this.#setup.log.warn(
        { reason: inShort(reasonOf(error)) },
        'the registrations could not be checked; trying again',
      );
    }
    this.#checkAt = Date.now() + this.#setup.config.heartbeat_interval;
  }

  /** Returns whether the key will be tried again. */
  async #fail(key: string, error: unknown, records: Mirror | undefined): Promise<boolean> {
    const { config, log } = this.#setup;
    const failures = (this.#due.get(key)?.failures ?? 0) + 1;
    const isFinal = error instanceof InvalidRecord || (error instanceof ParleyError && error.code === 'record_refused');
    if (isFinal || failures === config.retry_count + 1) {
      const code = isFinal ? error.code : 'unavailable';
      const field = error instanceof InvalidRecord ? error.field : undefined;
      const event = { type: 'failed' as const, code, field, error: inShort(reasonOf(error)), will_retry: !isFinal };
      await this.#registrations.tell(key, event, records?.entries.get(key)?.revision);
      log.warn({ entity_id: key, code, reason: event.error }, 'the directory does not have a record as it should');
    }
    const delay = Math.min(config.retry_delay * 2 ** (failures - 1), config.heartbeat_interval);
    if (!isFinal) this.#due.set(key, { at: Date.now() + delay, failures });
    return !isFinal;
  }

  #soon(key: string): void {
    this.#due.set(key, { at: 0, failures: 0 });
  }
}
