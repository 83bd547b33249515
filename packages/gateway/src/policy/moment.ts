import { Timestamp } from '@parley/protocol';
import { setting } from '@parley/runtime';
import { z } from 'zod';

const DATE = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/;

/** Read as milliseconds since 1970. A date alone is a day in UTC, and `intoDay` into it. */
export function moment(intoDay: number) {
  return setting.text.transform((written, context) => {
    const [, year, month = '', day = ''] = written.match(DATE) ?? [];
    const time = year ? `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}T00:00:00Z` : written;
    const parsed = Timestamp.safeParse(time.toUpperCase().replace(' ', 'T')).data;
    if (parsed) return Date.parse(parsed) + (year ? intoDay : 0);
    const message =
      'must be a date with the year first, like 2026-03-14, or a time with its zone, like 2026-03-14T10:00:00Z';
    context.addIssue({ code: 'custom', message });
    return z.NEVER;
  });
}
