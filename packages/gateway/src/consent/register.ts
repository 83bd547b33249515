import { hash } from 'node:crypto';
import { buckets, ParleyError, type Principal, reasonOf, subjects } from '@parley/protocol';
import { type Bus, batched, type MeshConfig, type Store, type Watch } from '@parley/runtime';
import { Subject, SubjectIndex } from '@parley/subjects';
import { z } from 'zod';

/** Subjects share records, so that loading many takes few flushed writes. */
const shardOf = (id: string) => (Number.parseInt(hash('sha256', id).slice(0, 4), 16) % 1024).toString();
const Shard = z.object({ subjects: z.array(Subject) });
type Shard = z.infer<typeof Shard>;

/** A shard must fit one message, because a body that is stored apart expires. */
const MAX_SHARD_BYTES = 500_000;
const WRITES_AT_ONCE = 32;

/** The people that the organisation holds data about. They are read into memory when they are first searched. */
export class Register {
  readonly #bus: Bus;
  readonly #store: Store<Shard>;
  readonly #index: SubjectIndex;
  readonly #byUser = new Map<string, Set<string>>();
  readonly #held = new Map<string, Subject[]>();
  readonly #changed = new Set<string>();
  readonly #refresh = batched(() => this.#read());
  #watch?: Watch;

  constructor(bus: Bus, { subjects: { matching } }: MeshConfig) {
    this.#index = new SubjectIndex(matching);
    this.#bus = bus;
    this.#store = bus.store(buckets.subjects, Shard, { summarise: () => ({}) });
  }

  /** As it is now: nothing that was loaded or removed before the call is missed. */
  async index(): Promise<SubjectIndex> {
    await this.#refresh();
    return this.#index;
  }

  async get(id: string): Promise<Subject | undefined> {
    return (await this.#store.get(shardOf(id)))?.subjects.find((subject) => subject.id === id);
  }

  /** The id of the one subject who logs in as this user. */
  async idOfUser(user: string): Promise<string | undefined> {
    await this.#refresh();
    const [only, other] = this.#byUser.get(user) ?? [];
    return other === undefined ? only : undefined;
  }

  /** Adds subjects, in place of any with their ids, and takes out those of `removed`. It is safe to repeat. */
  async change(added: Subject[], removed: string[], actor: Principal): Promise<void> {
    const ids = new Set([...added.map(({ id }) => id), ...removed]);
    if (added.some(({ id }) => id === 'me')) {
      throw new ParleyError('invalid_message', 'No subject can have the id me, which means the caller. Change it.');
    }
    const shards = new Map<string, Subject[]>(removed.map((id) => [shardOf(id), []]));
    for (const subject of added) {
      const shard = shardOf(subject.id);
      const fresh = shards.get(shard) ?? [];
      fresh.push(subject);
      shards.set(shard, fresh);
    }
    const details = { added: added.length, removed: removed.length };
    await this.#bus.publish(
      subjects.auditEvent.message({ id: crypto.randomUUID(), type: 'subjects.changed', actor, details }),
    );

    const write = ([key, fresh]: [string, Subject[]]) =>
      this.#store.apply(key, (shard) => {
        const state = { subjects: [...(shard?.subjects ?? []).filter(({ id }) => !ids.has(id)), ...fresh] };
        if (Buffer.byteLength(JSON.stringify(state)) <= MAX_SHARD_BYTES) return { state, publish: [] };
        throw new ParleyError('message_too_large', 'The register is full. Remove subjects, or load fewer fields.');
      });
    const left = [...shards];
    while (left.length) await Promise.all(left.splice(0, WRITES_AT_ONCE).map(write));
  }

  async #read(): Promise<void> {
    this.#watch ??= this.#bus.watchSummaries(buckets.subjects, z.object({}), (key) => this.#changed.add(key));
    await this.#watch.catchUp().catch((cause) => Promise.reject(new Error(reasonOf(cause), { cause })));
    for (const key of [...this.#changed]) {
      this.#changed.delete(key);
      const shard = await this.#store.get(key).catch((error) => {
        this.#changed.add(key);
        throw error;
      });
      this.#replace(key, shard?.subjects ?? []);
    }
  }

  #replace(key: string, fresh: Subject[]): void {
    for (const { id, user = '' } of this.#held.get(key) ?? []) {
      this.#index.remove(id);
      this.#byUser.get(user)?.delete(id);
    }
    for (const subject of fresh) {
      this.#index.put(subject);
      if (subject.user) this.#byUser.set(subject.user, (this.#byUser.get(subject.user) ?? new Set()).add(subject.id));
    }
    this.#held.set(key, fresh);
  }
}
