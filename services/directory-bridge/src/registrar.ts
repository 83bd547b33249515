import type { OrgKeys } from '@parley/identity';
import type { DirectoryApi, Listing } from './directory-api.ts';
import type { Registration, Registrations } from './registrations.ts';

/** The steps that bring one key's registration in line. Each is safe to cut off, and to take again. */
export class Registrar {
  readonly #api: DirectoryApi;
  readonly #registrations: Registrations;
  readonly #directory: string;

  constructor(api: DirectoryApi, registrations: Registrations, directory: string) {
    this.#api = api;
    this.#registrations = registrations;
    this.#directory = directory;
  }

  async register(listing: Listing, keys: OrgKeys): Promise<void> {
    const { entity_id: key, agent_did, cid } = listing;
    const before: Omit<Registration, 'format'> = this.#of(key) ?? { directory: this.#directory, agent_did, held: [] };
    const signed_with = this.#api.isAgntcy ? keys.signing.kid : undefined;
    if (before.current?.cid === cid && before.current.signed_with === signed_with) return;

    const holding = (id: string) => ({ ...before, agent_did, held: [...new Set([...before.held, id])] });
    if (this.#api.isAgntcy && !before.held.includes(cid)) await this.#registrations.save(key, holding(cid));
    const placed = await this.#api.register(listing, keys);
    await this.#registrations.tell(key, {
      type: before.current ? 'updated' : 'registered',
      agent_did,
      registration_id: placed.id,
    });
    const current = { ...placed, cid, signed_with, registered_at: new Date().toISOString() };
    await this.#registrations.save(key, { ...holding(placed.id), current });
  }

  /** Takes all but `kept` out of the directory. What is `inUse` stays there, because equal records share one CID. */
  async retire(key: string, kept: string[] | undefined, inUse: Set<string>): Promise<void> {
    const registration = this.#of(key);
    const stale = registration?.held.filter((id) => !kept?.includes(id)) ?? [];
    for (const id of stale) if (!inUse.has(id)) await this.#api.deregister(id);
    if (kept) {
      if (!registration || !stale.length) return;
      const held = registration.held.filter((id) => kept.includes(id));
      return this.#registrations.save(key, { ...registration, held });
    }
    if (!this.#registrations.all.has(key)) return;
    if (registration) {
      await this.#registrations.tell(key, { type: 'deregistered', registration_id: registration.current?.id });
    }
    await this.#registrations.save(key, undefined);
  }

  /** Renews or checks every registration, and yields the keys that the directory has lost. */
  async *keepAlive(): AsyncGenerator<string> {
    const keysOf = new Map<string, string[]>();
    const all = [...this.#registrations.all.keys()].flatMap((key) => {
      const { current, agent_did = '' } = this.#of(key) ?? {};
      if (current) keysOf.set(current.id, [...(keysOf.get(current.id) ?? []), key]);
      return current ? { ...current, agent_did } : [];
    });
    for await (const [id, now] of this.#api.keepAlive(all)) {
      for (const key of keysOf.get(id) ?? []) {
        const before = this.#of(key);
        if (!before?.current) continue;
        if (now?.announced) await this.#registrations.tell(key, { type: 'announced', registration_id: id });
        await this.#registrations.save(key, {
          ...before,
          // An id that the directory picked may be given to someone else next.
          held: before.held.filter((each) => now || this.#api.isAgntcy || each !== id),
          current: now && { ...before.current, announced: undefined, ...now },
        });
        if (!now) yield key;
      }
    }
  }

  /** One that was made in another directory is out of reach, because only the configured one is contacted. */
  #of(key: string): Registration | undefined {
    const registration = this.#registrations.all.get(key);
    return registration?.directory === this.#directory ? registration : undefined;
  }
}
