import { systemOf } from '../read/name-fields.ts';
import type { Query, Subject } from '../subject.ts';
import { type Profile, profileOf } from './normalise.ts';
import { Population } from './population.ts';
import { Postings } from './postings.ts';
import { contradicts, rulesOutMostRelatives, rulesOutRelatives } from './tell-apart.ts';
import { weigh } from './weigh.ts';

type Resolution =
  | { is: 'match'; id: string; by: 'identifier' | 'demographics' }
  /** At most five, the best first. A score is the bits of demographic evidence, and 0 where there is none. */
  | { is: 'review'; candidates: { id: string; score: number }[] }
  | { is: 'none' };

interface Entry {
  subject: Subject;
  profile: Profile;
}

const MATCH_BITS = 28;
const REVIEW_BITS = 12;
/** How far the best must be ahead of the next. */
const MARGIN_BITS = 8;
/** Strangers share a name and a birth date, so more than a region must agree besides. */
const HOUSEHOLD_BITS = 4;
/** Without the family name, it takes more than a town and its postcode. */
const HOME_BITS = 16;
const MAX_REVIEWED = 5;

const identifiersOf = ({ identifiers = {} }: Query) =>
  Object.entries(identifiers).map(([system, value]) => [systemOf(system), value] as const);

const keysOf = (person: Query) => identifiersOf(person).map((pair) => JSON.stringify(pair));

function hasOtherIdentifier(query: Query, subject: Subject): boolean {
  if (query.id !== undefined && query.id !== subject.id) return true;
  const held = new Map(identifiersOf(subject));
  return identifiersOf(query).some(([system, value]) => (held.get(system) ?? value) !== value);
}

/** The subjects in memory, and who among them a query means. */
export class SubjectIndex {
  readonly #entries = new Map<string, Entry>();
  readonly #identified = new Postings<Entry>();
  readonly #people = new Population<Entry>();
  readonly #rulesOutRelatives: typeof rulesOutRelatives;

  /** `lenient` counts on a twin or a relative of the same name being a subject too, who then scores higher. */
  constructor(matching: 'strict' | 'lenient' = 'strict') {
    this.#rulesOutRelatives = matching === 'strict' ? rulesOutRelatives : rulesOutMostRelatives;
  }

  get size(): number {
    return this.#entries.size;
  }

  get(id: string): Subject | undefined {
    return this.#entries.get(id)?.subject;
  }

  /** Replaces the subject with the same id. The index keeps the object: to change a subject, put a new one. */
  put(subject: Subject): void {
    const entry = { subject, profile: profileOf(subject) };
    this.remove(subject.id);
    this.#entries.set(subject.id, entry);
    this.#people.add(entry);
    for (const key of keysOf(subject)) this.#identified.add(key, entry);
  }

  /** Whether there was such a subject. */
  remove(id: string): boolean {
    const entry = this.#entries.get(id);
    if (!entry) return false;
    this.#people.delete(entry);
    for (const key of keysOf(entry.subject)) this.#identified.delete(key, entry);
    return this.#entries.delete(id);
  }

  resolve(query: Query): Resolution {
    const asked = profileOf(query);
    const identified = this.#identifiedBy(query);
    const ranked = (identified.length ? identified : this.#people.candidates(asked))
      .map(({ subject, profile }) => ({ subject, ...weigh(asked, profile, this.#people) }))
      .filter(({ score }) => identified.length || score >= REVIEW_BITS)
      .sort((a, b) => b.score - a.score || (a.subject.id < b.subject.id ? -1 : 1));

    const [best, next] = ranked;
    if (!best) return { is: 'none' };
    const isCertain = identified.length
      ? !next && !contradicts(best, this.#people)
      : best.score >= MATCH_BITS &&
        best.score - (next?.score ?? 0) >= MARGIN_BITS &&
        best.household >= (best.family.bits > 0 ? HOUSEHOLD_BITS : HOME_BITS) &&
        this.#rulesOutRelatives(best, this.#people);
    if (isCertain && !hasOtherIdentifier(query, best.subject)) {
      return { is: 'match', id: best.subject.id, by: identified.length ? 'identifier' : 'demographics' };
    }
    const candidates = ranked
      .slice(0, MAX_REVIEWED)
      .map(({ subject, score }) => ({ id: subject.id, score: Math.round(score * 10) / 10 }));
    return { is: 'review', candidates };
  }

  #identifiedBy(query: Query): Entry[] {
    const byId = query.id === undefined ? undefined : this.#entries.get(query.id);
    const found = new Set(byId ? [byId] : []);
    for (const key of keysOf(query)) {
      // A placeholder like 000000 may be held by thousands.
      let taken = 0;
      for (const entry of this.#identified.holders(key)) {
        if (++taken > MAX_REVIEWED) break;
        found.add(entry);
      }
    }
    return [...found];
  }
}
