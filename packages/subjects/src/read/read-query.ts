import { isObject, ParleyError } from '@parley/protocol';
import type { Query } from '../subject.ts';
import { targetOf } from './name-fields.ts';
import { readPerson } from './read-person.ts';
import { Unreadable } from './unreadable.ts';

const MAX_KEYS = 100;
const NAMING = ['id', 'identifiers', 'given_name', 'family_name', 'email', 'phone'] as const;
const NOBODY = `it names nobody. Give an id, or an object with at least one of: ${NAMING.join(', ')}`;

/** Reads how a partner names a person: an object of a subject's fields, or its `id` alone. Other keys are left out. */
export function readQuery(value: unknown): Query {
  try {
    return readFields(typeof value === 'string' || typeof value === 'number' ? { id: value } : value);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    throw new ParleyError('invalid_message', `The subject cannot be read: ${error.message}.`);
  }
}

function readFields(value: unknown): Query {
  if (!isObject(value)) throw new Unreadable(NOBODY);
  const keys = Object.keys(value);
  if (keys.length > MAX_KEYS) throw new Unreadable(`it has more than ${MAX_KEYS} fields. Send only the person's`);

  const targets = keys.map(targetOf).map((target) => (target === 'user' ? undefined : target));
  const repeated = targets.find((target, at) => target && targets.indexOf(target) < at);
  if (repeated) throw new Unreadable(`two fields both give ${repeated.split('.')[0]}. Keep one`);

  const { person, unsettled } = readPerson(targets, Object.values(value));
  if (unsettled?.dmy && unsettled.mdy) {
    throw new Unreadable('birth_date could have the day or the month first. Write it as YYYY-MM-DD');
  }
  if (unsettled) person.birth_date = unsettled.dmy ?? unsettled.mdy;
  if (!NAMING.some((field) => person[field])) throw new Unreadable(NOBODY);
  return person;
}
