import { asText, isObject } from '@parley/protocol';
import { type Field, MAX_IDENTIFIERS, MAX_LENGTH, type Subject } from '../subject.ts';
import { systemOf, type Target } from './name-fields.ts';
import { type EitherOrder, readDate } from './read-date.ts';
import { Unreadable } from './unreadable.ts';

/** What exports write for no value. NULL is also a family name. */
const NO_VALUE = /^(NULL|null|#?N\/A|n\/a|\\N|NaN|-+)$/;
const ROUNDED = /^\d([.,]\d+e\+?|e\+)\d{1,2}$/i;
/** A data frame writes these as 12.0 once their column has a gap. */
const WHOLE_NUMBERS = new Set(['birth_date', 'street_number', 'postcode', 'phone']);

function readValue(name: string, value: unknown): string | undefined {
  if (value === null || value === undefined) return undefined;
  if (typeof value === 'number' && !Number.isSafeInteger(value)) {
    throw new Unreadable(`${name} is a number that is not whole or has lost digits. Write it as text, in quotes`);
  }
  if (typeof value !== 'string' && typeof value !== 'number') throw new Unreadable(`${name} must be text`);
  const written = asText(value);
  if (written.length > MAX_LENGTH) throw new Unreadable(`${name} is longer than ${MAX_LENGTH} characters. Shorten it`);

  const text = written
    .normalize('NFC')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(/^="(.*)"$/, '$1');
  if (ROUNDED.test(text)) {
    throw new Unreadable(
      `${name} is in scientific notation, so a spreadsheet has dropped digits. Export it again with the column formatted as text`,
    );
  }
  if (WHOLE_NUMBERS.has(name) && /^\d+\.0$/.test(text)) return text.slice(0, -2);
  const isName = name === 'family_name' && text === 'NULL';
  return text && (isName || !NO_VALUE.test(text)) ? text : undefined;
}

/** Reads one record. A birth date that depends on the order of day and month is left for the caller to settle. */
export function readPerson(targets: (Target | undefined)[], values: unknown[]) {
  const person: Partial<Subject> = {};
  const identifiers = new Map<string, string>();
  let unsettled: EitherOrder | undefined;

  function identify(system: string, value: unknown): void {
    const text = readValue('an identifier', value);
    if (text === undefined) return;
    if (!system || system.length > MAX_LENGTH || system === '__proto__') {
      throw new Unreadable(`an identifier's system has no usable name. Give it one of 1 to ${MAX_LENGTH} characters`);
    }
    if ((identifiers.get(system) ?? text) !== text) throw new Unreadable('one system has two identifiers. Keep one');
    identifiers.set(system, text);
    if (identifiers.size > MAX_IDENTIFIERS) {
      throw new Unreadable(`there are more than ${MAX_IDENTIFIERS} identifiers. Leave some out`);
    }
  }

  for (const [at, target] of targets.entries()) {
    const value = values[at];
    if (!target || value === null || value === undefined || value === '') continue;
    if (target === 'identifiers') {
      if (!isObject(value)) {
        throw new Unreadable('identifiers must be an object of system and value. Or name each as identifier.SYSTEM');
      }
      for (const [system, identifier] of Object.entries(value)) identify(systemOf(system), identifier);
    } else if (target.startsWith('identifier.')) {
      identify(target.slice('identifier.'.length), value);
    } else {
      const text = readValue(target, value);
      const read = text && target === 'birth_date' ? readDate(text) : text;
      if (typeof read === 'object') unsettled = read;
      else if (read) person[target as Field] = read;
    }
  }
  if (identifiers.size) person.identifiers = Object.fromEntries(identifiers);
  return { person, unsettled };
}
