import { Unreadable } from './unreadable.ts';

export type DateOrder = 'dmy' | 'mdy';

/** A date with the year last and the month in digits, as it reads in each order. */
export interface EitherOrder {
  dmy: string | undefined;
  mdy: string | undefined;
}

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const TIME = /(?:t|,?\s)(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?)\s?(?:[ap]m)?\s?(z|utc|[+-]\d\d(?::?\d\d)?)?$/;
const REMEDY = 'Write it as YYYY-MM-DD';

function realDate(year = '', month = '', day = ''): string | undefined {
  const date = new Date(Date.UTC(Number(year), Number(month) - 1, Number(day)));
  const isReal = /^(18|19|20)\d\d$/.test(year) && date.getUTCMonth() + 1 === +month && date.getUTCDate() === +day;
  return isReal ? `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}` : undefined;
}

function eitherOrder(first = '', second = '', year = ''): string | EitherOrder | undefined {
  const dmy = realDate(year, second, first);
  const mdy = realDate(year, first, second);
  return dmy === mdy ? dmy : { dmy, mdy };
}

/** `n` for what could be a day or a month, and `y` for a year. */
function shapeOf({ length }: string): string {
  if (length <= 2) return 'n';
  return length === 4 ? 'y' : '?';
}

function withoutTime(text: string): string {
  const [time = '', clock = '', zone = ''] = TIME.exec(text) ?? [];
  // Local midnight, exported in UTC, falls on the day before for everyone east of Greenwich.
  if (/^(z|utc|\+[0:]+)$/.test(zone) && Number.parseInt(clock, 10) > 12) {
    throw new Unreadable(`birth_date has a time in UTC, so it could be either of two days. ${REMEDY}`);
  }
  return text.slice(0, text.length - time.length);
}

/** Gives YYYY-MM-DD, the digits if they are no real date, both readings if the order matters, or nothing for zeros. */
export function readDate(written: string): string | EitherOrder | undefined {
  const text = withoutTime(written.normalize('NFKC').toLowerCase())
    .replace(/(?<=\d)(st|nd|rd|th)\b( of\b)?/, '')
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*/, '');
  const numbers: string[] = text.match(/\d+/g) ?? [];
  const words: string[] = text.match(/[a-z]+/g) ?? [];
  const digits = numbers.join('');
  const [first = '', second = '', third = ''] = numbers;
  if (/^0+$/.test(digits) && !words.length) return undefined;

  if (/^\d{8}$/.test(text)) {
    return (
      realDate(text.slice(0, 4), text.slice(4, 6), text.slice(6)) ??
      eitherOrder(text.slice(0, 2), text.slice(2, 4), text.slice(4)) ??
      digits
    );
  }
  if (/^\d{5}(\.\d+)?$/.test(text)) {
    throw new Unreadable(`birth_date looks like a spreadsheet's count of days. ${REMEDY}`);
  }

  const [word = ''] = words;
  const month = words.length === 1 && word.length > 2 ? MONTHS.findIndex((name) => name.startsWith(word)) + 1 : 0;
  const shape = numbers.map(shapeOf).join('');
  if (month && (shape === 'ny' || shape === 'yn')) {
    const [year, day] = shape === 'yn' ? [first, second] : [second, first];
    return realDate(year, String(month), day) ?? year + String(month).padStart(2, '0') + day.padStart(2, '0');
  }
  if (!words.length && shape === 'ynn') return realDate(first, second, third) ?? digits;
  if (!words.length && shape === 'nny') return eitherOrder(first, second, third) ?? digits;
  if (shape === (month ? 'nn' : 'nnn')) {
    throw new Unreadable(`birth_date has a year of two digits, which leaves the century open. ${REMEDY}`);
  }
  throw new Unreadable(`birth_date is not a date in a known form. ${REMEDY}`);
}
