import type { Demographic } from '../subject.ts';
import type { Profile } from './normalise.ts';
import { Postings } from './postings.ts';

/** The most holders that one look-up visits, which keeps its cost from growing with the population. */
const MAX_VISITS = 256;
const MAX_CANDIDATES = 10;

/** Finds the few people who could be meant, and knows how common each value is. */
export class Population<Person extends { profile: Profile }> {
  readonly #pools = new Map<Demographic | 'full_name', Postings<Person>>();
  size = 0;

  add(person: Person): void {
    for (const [pool, value] of this.#keysOf(person.profile)) pool.add(value, person);
    this.size++;
  }

  delete(person: Person): void {
    for (const [pool, value] of this.#keysOf(person.profile)) pool.delete(value, person);
    this.size--;
  }

  count(field: Demographic, value: string): number {
    return this.#pool(field).count(value);
  }

  /** Those who share the most with the profile, among the holders of its rarest values. */
  candidates(profile: Profile): Person[] {
    const blocks = [...this.#keysOf(profile), ...this.#swappedKeysOf(profile)]
      .map(([pool, value]) => ({ holders: pool.holders(value), size: pool.count(value) }))
      .filter(({ size }) => size)
      .sort((a, b) => a.size - b.size);

    const votes = new Map<Person, number>();
    let visits = 0;
    for (const { holders, size } of blocks) {
      if (visits && visits + size > MAX_VISITS) break;
      const weight = Math.log2(1 + this.size / size);
      for (const person of holders) {
        if (++visits > MAX_VISITS) break;
        votes.set(person, (votes.get(person) ?? 0) + weight);
      }
    }

    const best: { person: Person; weight: number }[] = [];
    votes.forEach((weight, person) => {
      if (weight <= (best[MAX_CANDIDATES - 1]?.weight ?? 0)) return;
      best.splice(best.findLastIndex((other) => other.weight >= weight) + 1, 0, { person, weight });
      best.length = Math.min(best.length, MAX_CANDIDATES);
    });
    return best.map(({ person }) => person);
  }

  #keysOf(profile: Profile): [Postings<Person>, string][] {
    const names = [profile.given_name, profile.family_name];
    const full_name = names.every(Boolean) ? names.sort().join(' ') : '';
    return Object.entries({ ...profile, full_name })
      .filter(([, value]) => value)
      .map(([field, value]) => [this.#pool(field as Demographic), value]);
  }

  #swappedKeysOf(profile: Profile): [Postings<Person>, string][] {
    return [
      [this.#pool('given_name'), profile.family_name],
      [this.#pool('family_name'), profile.given_name],
      [this.#pool('address'), profile.address_2],
      [this.#pool('address_2'), profile.address],
    ];
  }

  #pool(field: Demographic | 'full_name'): Postings<Person> {
    const pool = this.#pools.get(field) ?? new Postings<Person>();
    this.#pools.set(field, pool);
    return pool;
  }
}
