import { DAY_MS } from '@parley/protocol';

const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];

export function describeBytes(bytes: number): string {
  const power = Math.min(UNITS.length - 1, Math.floor(Math.log2(Math.max(bytes, 1)) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${UNITS[power]}`;
}

/** In the largest unit that it fills, rounded down. */
export function describeSpan(milliseconds: number): string {
  const units = Object.entries({ d: DAY_MS, h: 36e5, m: 6e4 });
  const [unit, size] = units.find(([, each]) => milliseconds >= each) ?? ['s', 1000];
  return `${Math.floor(milliseconds / size)}${unit}`;
}

/** The first few of what may be a long list. */
export const someOf = (names: string[]) =>
  names.slice(0, 3).join(', ') + (names.length > 3 ? ` and ${names.length - 3} more` : '');
