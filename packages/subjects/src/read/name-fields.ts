import { type Field, MAX_LENGTH } from '../subject.ts';

/** Where a column's values go. */
export type Target = Field | 'identifiers' | `identifier.${string}`;

const SYNONYMS: Record<Field | 'identifiers', string> = {
  id: 'subject id',
  // An export's `user_id` or `username` is another system's, and would hand a subject's rights to a local namesake.
  user: 'local user',
  identifiers: '',
  given_name: 'given, given names, first name, first names, first, forename, forenames, fname',
  family_name: 'family, surname, last name, last, lname',
  birth_date: 'dob, date of birth, birthday, born',
  street_number: 'house number, house no, street no, building number',
  address: 'address 1, address line 1, street, street name, street address, addr, addr 1',
  address_2: 'address line 2, street 2, addr 2',
  city: 'town, suburb, locality, town city, city town',
  postcode: 'postal code, zip, zip code, zip postal code',
  region: 'state, province, county, state province',
  email: 'email address, mail',
  phone: 'phone number, phone no, telephone, telephone number, tel, mobile, mobile number, mobile phone, cell',
};

export const FIELD_NAMES = Object.keys(SYNONYMS).filter((name) => name !== 'identifiers');

export const fold = (name: string) =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

const TARGETS = new Map(
  Object.entries(SYNONYMS).flatMap(([field, synonyms]) =>
    [field, ...synonyms.split(', ').filter(Boolean)].map((name) => [fold(name), field as Target] as const),
  ),
);

export const systemOf = (written: string) => written.trim().toLowerCase();

export function targetOf(name: string): Target | undefined {
  if (name.length > MAX_LENGTH) return undefined;
  const system = /^identifiers?\s*[.:](.+)$/i.exec(name.trim())?.[1];
  return system ? `identifier.${systemOf(system)}` : TARGETS.get(fold(name));
}
