import type { Demographic, Query } from '../subject.ts';

/** A person's details in the form that is compared. A missing one is empty. */
export type Profile = Record<Demographic, string>;

const SPELT_OUT: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', þ: 'th' };

const STREET_WORDS = new Map(
  Object.entries({
    st: 'street',
    rd: 'road',
    ave: 'avenue',
    av: 'avenue',
    dr: 'drive',
    ln: 'lane',
    pl: 'place',
    ct: 'court',
    cres: 'crescent',
    blvd: 'boulevard',
    apt: 'apartment',
  }),
);

/** What people type where a form demands a name or a date that they do not have. */
const NO_NAME = new Set(['unknown', 'unk', 'none', 'anonymous', 'baby', 'babyboy', 'babygirl', 'fnu', 'lnu']);
const NO_DATE = /^(19000101|18991230|00010101|9999\d*)$/;
const TITLES = new Set(['mr', 'mrs', 'ms', 'miss', 'mx', 'dr', 'prof']);

/** Only Latin letters lose their marks: in other scripts a mark makes another letter. */
function wordsOf(text = ''): string[] {
  return (
    text
      .normalize('NFKD')
      .toLowerCase()
      .replace(/(?<=[a-z])\p{M}+/gu, '')
      .replace(/[ßæœøłđıþ]/g, (letter) => SPELT_OUT[letter] ?? letter)
      .normalize('NFC')
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? []
  );
}

const compact = (text?: string) => wordsOf(text).join('');
const named = (words: string[]) => (NO_NAME.has(words.join('')) ? [] : words);

const street = (text?: string) =>
  wordsOf(text)
    .map((word) => STREET_WORDS.get(word) ?? word)
    .join('');

function splitAddress({ street_number, address = '' }: Query): [number: string | undefined, street: string] {
  const found = /^\d+[a-z]?(?=[\s,])|(?<=\s)\d+[a-z]?$/i.exec(address);
  if (!found || (street_number && compact(street_number) !== compact(found[0]))) return [street_number, address];
  return [found[0], found.index ? address.slice(0, found.index) : address.slice(found[0].length)];
}

export function profileOf(person: Query): Profile {
  const given = named(wordsOf(person.given_name).filter((word, at) => at > 0 || !TITLES.has(word)));
  const [number, address] = splitAddress(person);
  return {
    given_name: given.join(''),
    family_name: named(wordsOf(person.family_name)).join(''),
    birth_date: person.birth_date?.replaceAll('-', '').replace(NO_DATE, '') ?? '',
    street_number: compact(number),
    address: street(address),
    address_2: street(person.address_2),
    city: compact(person.city),
    // Spreadsheets drop leading zeros.
    postcode: compact(person.postcode).replace(/^0+/, ''),
    region: compact(person.region),
    email: person.email?.includes('@') ? person.email.trim().toLowerCase() : '',
    // The last nine digits are the same with and without a country code.
    phone: /\d{6,9}$/.exec(person.phone?.replace(/\D/g, '') ?? '')?.[0] ?? '',
  };
}
