import { matchesAny, tryParse } from '@parley/protocol';
import { AuditLog } from '../log/audit-log.ts';
import { contentReader, type Opening } from '../records/content.ts';
import type { AuditRecord, ContentRef } from '../records/record.ts';
import type { Trail } from '../trail.ts';

export interface Filter {
  partner?: string;
  contract?: string;
  /** `*` stands for any text, and a word alone for every type that starts with it. */
  type?: string;
  /** The id of the actor, or of anyone in its chain. */
  actor?: string;
  loop?: string;
  exchange?: string;
  /** In milliseconds since 1970. `until` itself is outside. */
  since?: number;
  until?: number;
}

export interface Found extends AuditRecord {
  content?: ContentRef & { state?: 'held' | 'erased' | 'too_large'; value?: unknown };
}

/** Every record, a block at a time. What is read is checked as for an export. */
export async function* allRecords(trail: Trail): AsyncGenerator<AuditRecord[]> {
  const log = await AuditLog.of(trail);
  for await (const leaves of log.read(await trail.blocks.end())) yield leaves.map(({ record }) => JSON.parse(record));
}

export function matches(record: AuditRecord, filter: Filter): boolean {
  const { partner, contract, type, actor, loop, exchange, since, until } = filter;
  return (
    (partner === undefined || record.partner === partner) &&
    (contract === undefined || record.contract?.id === contract) &&
    (type === undefined || matchesAny(record.type, [type, `${type}.*`])) &&
    (actor === undefined || [record.actor, ...(record.actor?.chain ?? [])].some((each) => each?.id === actor)) &&
    (loop === undefined || record.loop_id === loop) &&
    (exchange === undefined || record.exchange_id === exchange) &&
    (since === undefined || Date.parse(record.time) >= since) &&
    (until === undefined || Date.parse(record.time) < until)
  );
}

/** The latest `limit` records that match, oldest first, and how many match in all. */
export async function queryLog(trail: Trail, filter: Filter, limit: number) {
  let records: AuditRecord[] = [];
  let total = 0;
  for await (const block of allRecords(trail)) {
    const found = block.filter((record) => matches(record, filter));
    total += found.length;
    records.push(...found);
    if (records.length > 2 * limit) records = records.slice(-limit);
  }
  return { records: records.slice(-limit), total };
}

export async function* withContent(trail: Trail, records: AuditRecord[]): AsyncGenerator<Found> {
  const read = contentReader(trail.contents);
  for (const record of records) {
    const opening = record.content && (await read(record.content));
    const state = stateOf(opening);
    yield { ...record, content: record.content && { ...record.content, state, value: tryParse(opening?.text ?? '') } };
  }
}

function stateOf(opening: Opening | undefined) {
  if (!opening) return 'erased';
  return opening.text === undefined ? 'too_large' : 'held';
}
