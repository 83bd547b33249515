import type { AuditSearch } from '@parley/protocol';
import { readBlock } from '../log/block.ts';
import { type AuditRecord, asciiJson } from '../records/record.ts';
import type { Trail } from '../trail.ts';
import { matches } from './query.ts';

/** A page is one message, and a search that finds little must still answer. */
const PAGE_BYTES = 512 * 1024;
const PATIENCE_MS = 2000;
const WINDOW_BYTES = 2 * 2 ** 20;

/** The blocks up to `end`, newest first. They can only be read forwards, so that is done a window at a time. */
async function* backwards({ blocks }: Trail, end: number): AsyncGenerator<{ seq: number; text: string }> {
  for (let width = 2; end > 0; ) {
    const window = [];
    for await (const entry of blocks.read(Math.max(0, end - width), end)) window.push(entry);
    yield* window.toReversed();
    end -= width;
    const bytes = window.reduce((sum, { text }) => sum + text.length, 1);
    width = Math.max(2, Math.min(4 * width, 256, Math.floor((width * WINDOW_BYTES) / bytes)));
  }
}

/** A page of the records that match, newest first. With `next`, older ones have not been looked at. Nothing is verified. */
export async function searchLog(trail: Trail, { text, before, limit, since, until, ...fields }: AuditSearch) {
  const filter = {
    ...fields,
    since: since ? Date.parse(since) : undefined,
    until: until ? Date.parse(until) : undefined,
  };
  const words = text && asciiJson(text).slice(1, -1).toLowerCase();
  const { seq: end } = await trail.blocks.end();
  const [from = end, below = Number.POSITIVE_INFINITY] = before?.split('-').map(Number) ?? [];
  const records: AuditRecord[] = [];
  const deadline = Date.now() + PATIENCE_MS;
  let bytes = 0;

  for await (const { seq, text: stored } of backwards(trail, Math.min(from, end))) {
    const { records: lines = [], size = 0 } = readBlock(stored) ?? {};
    for (const line of lines.toReversed()) {
      if (words && !line.toLowerCase().includes(words)) continue;
      const record: AuditRecord = JSON.parse(line);
      if (record.index >= below || !matches(record, filter)) continue;
      if (records.length === limit || bytes > PAGE_BYTES) return { records, next: `${seq}-${record.index + 1}` };
      records.push(record);
      bytes += line.length;
    }
    if (Date.now() > deadline && seq > 1) return { records, next: `${seq - 1}-${size}` };
  }
  return { records };
}
