import type { Demographic } from '../subject.ts';
import { countEdits } from './count-edits.ts';
import type { Profile } from './normalise.ts';

export interface Frequencies {
  size: number;
  count(field: Demographic, value: string): number;
}

export interface Agreement {
  /** `part` is an initial, a short form, or a name with another added. */
  level: 'same' | 'close' | 'part' | 'missing' | 'different';
  /** Log2 of how much likelier this is for one person than for two. */
  bits: number;
  asked: string;
  held: string;
}

export interface Evidence {
  score: number;
  /** The share of the score that comes from where the person lives and how to reach them. */
  household: number;
  given: Agreement;
  family: Agreement;
  birth: Agreement;
}

/**
 * `chance`: that two strangers share a typical value. `near`: that theirs are a typo apart.
 * `wrong`: that two records of one person have wholly different values.
 */
const FIELDS: Record<Demographic, { chance: number; near: number; wrong: number }> = {
  given_name: { chance: 1 / 200, near: 1 / 400, wrong: 0.08 },
  family_name: { chance: 1 / 1000, near: 1 / 1000, wrong: 0.08 },
  birth_date: { chance: 1 / 25_000, near: 1 / 700, wrong: 0.04 },
  street_number: { chance: 1 / 50, near: 1, wrong: 0.2 },
  address: { chance: 1 / 2000, near: 1 / 2000, wrong: 0.15 },
  address_2: { chance: 1 / 100, near: 1 / 200, wrong: 0.25 },
  city: { chance: 1 / 200, near: 1 / 1000, wrong: 0.15 },
  postcode: { chance: 1 / 1000, near: 1 / 80, wrong: 0.15 },
  region: { chance: 1 / 5, near: 1, wrong: 0.2 },
  email: { chance: 1 / 100_000, near: 1, wrong: 0.3 },
  phone: { chance: 1 / 100_000, near: 1, wrong: 0.3 },
};

/** The chances that two records of one person have the same value, and values a typo apart. */
const SAME = 0.75;
const CLOSE = 0.15;
const SWAP_BITS = 3;
/** In an index smaller than this, a typical value's frequency counts for more than the one observed. */
const PRIOR_SIZE = 500;
/** Everyone in a home shares all of these, so together they say no more than "this home". */
const MAX_HOUSEHOLD_BITS = 24;

function typosAllowed(field: Demographic, length: number): number {
  if (length < 3) return 0;
  if (length < 6 || field === 'birth_date' || field === 'postcode') return 1;
  return length < 14 ? 2 : 3;
}

function isClose(field: Demographic, a: string, b: string): boolean {
  if (FIELDS[field].near === 1) return false;
  if (field === 'birth_date' && a === b.slice(0, 4) + b.slice(6) + b.slice(4, 6)) return true;
  const limit = typosAllowed(field, Math.max(a.length, b.length));
  return countEdits(a, b, limit) <= limit;
}

function compare(field: Demographic, asked: string, held: string, people: Frequencies): Agreement {
  if (!asked || !held) return { level: 'missing', bits: 0, asked, held };
  const { chance, near, wrong } = FIELDS[field];
  const agreement = (level: Agreement['level'], ratio: number) => ({ level, bits: Math.log2(ratio), asked, held });
  const share = () => {
    const observed = (people.count(field, held) - 1 + PRIOR_SIZE * chance) / (people.size + PRIOR_SIZE);
    return Math.max(observed, chance / 4);
  };

  const isName = field === 'given_name' || field === 'family_name';
  const [shorter, longer] = asked.length < held.length ? [asked, held] : [held, asked];
  if (isName && /^[a-z]$/.test(shorter) && longer.startsWith(shorter)) return agreement('part', 4);
  if (asked === held) return agreement('same', SAME / Math.min(share(), SAME));
  if (isClose(field, asked, held)) return agreement('close', Math.max(1, CLOSE / Math.max(near, share())));
  if (isName && shorter.length > 2 && (longer.startsWith(shorter) || longer.endsWith(shorter))) {
    return agreement('part', 8);
  }
  return agreement('different', wrong);
}

/** Compares two fields that people fill in the wrong way round, in whichever way fits better. */
function comparePair(first: Demographic, second: Demographic, asked: Profile, held: Profile, people: Frequencies) {
  const read = (a: string, b: string, cost: number) => {
    const pair = [compare(first, a, held[first], people), compare(second, b, held[second], people)] as const;
    return { pair, bits: pair[0].bits + pair[1].bits - cost };
  };
  const straight = read(asked[first], asked[second], 0);
  const swapped = read(asked[second], asked[first], SWAP_BITS);
  return swapped.bits > Math.max(0, straight.bits) ? swapped : straight;
}

/** Fellegi and Sunter's sum of log-likelihood ratios, with fields that go together counted as one. */
export function weigh(asked: Profile, held: Profile, people: Frequencies): Evidence {
  const bitsOf = (field: Demographic) => compare(field, asked[field], held[field], people).bits;
  const names = comparePair('given_name', 'family_name', asked, held, people);
  const birth = compare('birth_date', asked.birth_date, held.birth_date, people);

  const city = bitsOf('city');
  const postcode = bitsOf('postcode');
  const region = bitsOf('region');
  const strongest = Math.max(city, postcode, region);
  const area = strongest + (city + postcode + region - strongest) / 2;
  const street = comparePair('address', 'address_2', asked, held, people).bits + bitsOf('street_number');
  const household = Math.min(MAX_HOUSEHOLD_BITS, area + street + bitsOf('email') + bitsOf('phone'));

  const [given, family] = names.pair;
  return { score: names.bits + birth.bits + household, household, given, family, birth };
}
