import { randomUUID } from 'node:crypto';
import { type Authority, isObject } from '@parley/protocol';

export const RECORD_FORMAT = 1;
export const MAX_RECORD_BYTES = 32 * 1024;

/** What a record says of content that is held apart. */
export interface ContentRef {
  /** SHA-256 of the salt's bytes, then the text's. */
  hash: string;
  bytes: number;
  erase_at: string;
  /** Its place in AUDIT_CONTENT. Absent if it was never stored. */
  pack?: number;
}

/** What happened. None of it is message content, because it is kept for good. */
export interface Facts extends Partial<Authority> {
  /** When its source was stored. */
  time: string;
  type: string;
  /** The request that it belongs to. */
  exchange_id?: string;
  tool?: string;
  /** On something received: it was not admitted. */
  refused?: true;
  latency_ms?: number;
  /** A signed checkpoint: a partner's, or the one that a broken log no longer extends. */
  checkpoint?: string;
  details?: Record<string, string | number | boolean | string[] | undefined>;
  source?: { stream: string; seq: number };
  content?: ContentRef;
}

export interface AuditRecord extends Facts {
  format: number;
  index: number;
  /** The full length of each list, object or text that was cut to fit, by its path. */
  shortened?: Record<string, number>;
  /** Random, so that the hashes in one record's proof cannot confirm a guess at its neighbours. */
  nonce: string;
}

/** Ever tighter limits. Lists give way before texts, which are mostly ids. */
const LIMITS = [
  { items: 512, length: 2048 },
  { items: 128, length: 2048 },
  { items: 16, length: 1024 },
  { items: 4, length: 256 },
  { items: 1, length: 24 },
];

/** The exact text that is hashed. */
export function writeRecord(index: number, { time, type, ...facts }: Facts): string {
  const write = (rest: object) => asciiJson({ format: RECORD_FORMAT, index, time, type, ...rest, nonce: randomUUID() });
  let text = write(facts);
  for (const limits of LIMITS) {
    if (text.length <= MAX_RECORD_BYTES) break;
    const shortened: Record<string, number> = {};
    const { source, content, ...rest } = facts;
    text = write({ ...(shorten(rest, '', limits, shortened) as object), source, content, shortened });
  }
  return text;
}

/** JSON that no change of encoding can alter, and that cannot drive a terminal. */
export function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function shorten(value: unknown, path: string, limits: (typeof LIMITS)[number], cut: Record<string, number>): unknown {
  const within = (child: unknown, key: string | number) =>
    shorten(child, path ? `${path}.${key}` : `${key}`, limits, cut);
  const first = <Whole extends string | unknown[]>(whole: Whole, limit: number) => {
    if (whole.length > limit) cut[path] = whole.length;
    return whole.slice(0, limit) as Whole;
  };
  if (typeof value === 'string') return first(value, limits.length);
  if (Array.isArray(value)) return first(value, limits.items).map(within);
  if (!isObject(value)) return value;

  const entries = Object.entries(value);
  // Only here are the keys anyone's choice.
  const kept = path === 'details' ? entries.filter(([key]) => key.length <= 64).slice(0, limits.items + 16) : entries;
  if (kept.length < entries.length) cut[path] = entries.length;
  return Object.fromEntries(kept.map(([key, child]) => [key, within(child, key)]));
}
