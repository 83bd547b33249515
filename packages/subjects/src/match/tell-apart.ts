import { countEdits } from './count-edits.ts';
import type { Agreement, Evidence, Frequencies } from './weigh.ts';

const GENERATION_YEARS = 12;
const VOWELS = /[aeiouy]/g;

const sorted = (text: string) => [...text].sort().join('');

/** Twins get names a letter apart (Jayden and Kayden, Daniel and Daniela), so not every near miss is a typo. */
function isSameGivenName({ level, asked, held }: Agreement, people: Frequencies): boolean {
  if (level !== 'close') return level === 'same';
  if (people.count('given_name', asked) || countEdits(asked, held, 1) > 1 || asked[0] !== held[0]) return false;
  if (sorted(asked) === sorted(held)) return held.length > 3;
  if (asked.replace(VOWELS, '*') === held.replace(VOWELS, '*')) return false;
  return Math.max(asked.length, held.length) > 4 && asked.at(-1) === held.at(-1);
}

/** One digit is all that separates a parent and a child who share a birthday. */
function isSameBirthDate({ level, asked, held }: Agreement): boolean {
  if (level !== 'close') return level === 'same';
  const years = Math.abs(Number(asked.slice(0, 4)) - Number(held.slice(0, 4)));
  return years < GENERATION_YEARS || years > 100;
}

/**
 * Relatives share a family name, an address and a phone, so no score rules them out. Only the given name tells twins
 * apart, and only the birth date a parent and a child of one name.
 */
export function rulesOutRelatives({ given, birth }: Evidence, people: Frequencies): boolean {
  const oneIsExact = given.level === 'same' || birth.level === 'same';
  return oneIsExact && isSameGivenName(given, people) && isSameBirthDate(birth);
}

/** A spouse, and any other relative but a twin or a namesake, differs in both. */
export function rulesOutMostRelatives({ given, birth }: Evidence): boolean {
  return [given, birth].some(({ level }) => level === 'same' || level === 'close');
}

/** Whether details sent with an identifier are someone else's. People move, and change their family name. */
export function contradicts({ given, family, birth }: Evidence, people: Frequencies): boolean {
  const sameName = isSameGivenName(given, people);
  const sameBirth = isSameBirthDate(birth);
  if (!sameName && given.level !== 'missing' && given.level !== 'part') return true;
  if (!sameBirth && birth.level !== 'missing') return true;
  return family.level === 'different' && !sameBirth;
}
