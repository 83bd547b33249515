import { Timestamp } from '@parley/protocol';
import { setting } from '@parley/runtime';
import { InvalidArgumentError } from 'commander';

/** Milliseconds since 1970. A duration counts back from now, and a date alone is midnight in UTC. */
export function parseTime(value: string): number {
  const ago = setting.parseDuration(value);
  if (ago) return Math.max(0, Date.now() - ago);
  const time = Timestamp.safeParse(/^\d{4}-\d\d-\d\d$/.test(value) ? `${value}T00:00:00Z` : value).data;
  if (time) return Date.parse(time);
  throw new InvalidArgumentError(
    'Use a date like 2026-03-14, a time like 2026-03-14T10:00:00Z, or a duration like 7d.',
  );
}

export function parseIndex(value: string): number {
  if (/^\d{1,15}$/.test(value)) return Number(value);
  throw new InvalidArgumentError("Use a record's index, from parley audit query.");
}
