import type { Cursor, Logger, Reading } from '@parley/runtime';
import type { AuditLog } from './log/audit-log.ts';
import type { Cursors } from './log/block.ts';
import { ContentPacker } from './records/content.ts';
import { isCall } from './records/exchange-rules.ts';
import { type Facts, writeRecord } from './records/record.ts';
import { draftOf, SOURCES } from './records/sources.ts';
import type { Trail } from './trail.ts';

const MAX_BATCH_CONTENT_BYTES = 8 * 2 ** 20;

/** For a block's first line, without its partners. */
const HEADER_ROOM = 5 * 1024;

/** One step of a source's cursor, and the record that it made, if any. */
interface Step {
  stream: string;
  cursor: Cursor;
  facts?: Facts;
}

/**
 * Records what the sources hold beyond the log's cursors, or the first part of it. Returns whether there is more.
 * Only with `flush` is a block written for the sake of its cursors alone.
 */
export async function recordBatch(trail: Trail, log: AuditLog, logger: Logger, flush: boolean): Promise<boolean> {
  // Otherwise a full log would have the same content stored again at every try.
  await trail.blocks.requireRoom();
  const readings = await Promise.all(
    SOURCES.map(async (stream) => ({ stream, ...(await trail.bus.readAfter(stream, log.cursors[stream])) })),
  );
  const packer = new ContentPacker(trail.contents);
  const steps: Step[] = readings.map(({ stream, start }) => ({ stream, cursor: start }));
  for (const { stream, item } of inOrderOfTime(readings)) {
    const { at: time, cursor } = item;
    const { content, ...draft } = (await draftOf(stream, item, trail.org)) ?? { type: '' };
    if ('lost' in item) logger.error({ stream, ...item.lost }, 'messages were lost before they could be audited');
    const retention = draft.terms?.retention_ms ?? trail.contentRetention;
    const ref = content === undefined ? undefined : packer.add(content, time, retention);
    const facts = draft.type ? { time, ...draft, source: { stream, seq: cursor.seq }, content: ref } : undefined;
    steps.push({ stream, cursor, facts });
    if (packer.bytes > MAX_BATCH_CONTENT_BYTES) break;
  }
  const more = readings.some((reading) => reading.more || reading.items.length);
  if (!flush && !more && !steps.some(({ facts }) => facts)) return false;

  // Content goes first. If its block is then never written, it is erased on time all the same.
  const dropped = await packer.store();
  if (dropped) logger.error({ dropped }, 'content was not kept; raise audit_sink.max_content_mb, or free disk space');
  const isAppended = await appendSteps(log, steps, trail.blocks.maxEntryBytes - HEADER_ROOM);
  return more || !isAppended;
}

/** Takes items off the readings, oldest first, until one that has more to come runs out. */
function* inOrderOfTime(readings: (Reading & { stream: string })[]) {
  for (;;) {
    const [next] = readings
      .flatMap((reading) => reading.items.slice(0, 1).map((item) => ({ reading, item })))
      .sort((a, b) => Date.parse(a.item.at) - Date.parse(b.item.at));
    if (!next) return;
    const { reading, item } = next;
    reading.items.shift();
    yield { stream: reading.stream, item };
    if (reading.more && !reading.items.length) return;
  }
}

/** Returns false if another replica got ahead. */
async function appendSteps(log: AuditLog, steps: Step[], room: number): Promise<boolean> {
  const cursors: Cursors = { ...log.cursors };
  const emptyBlock = () => ({ records: [] as string[], partners: new Set<string>(), bytes: 0 });
  let block = emptyBlock();
  const append = () => log.append(block.records, { ...cursors }, [...block.partners]);

  for (const { stream, cursor, facts } of steps) {
    if (facts) {
      const record = writeRecord(log.tree.size + block.records.length, facts);
      const partner = isCall(facts) ? facts.partner : undefined;
      const bytes = record.length + 1 + (partner ? Buffer.byteLength(JSON.stringify(partner)) + 1 : 0);
      if (block.records.length && block.bytes + bytes > room) {
        if (!(await append())) return false;
        block = emptyBlock();
      }
      block.records.push(record);
      block.bytes += bytes;
      if (partner) block.partners.add(partner);
    }
    cursors[stream] = cursor;
  }
  const hasNews = block.records.length > 0 || JSON.stringify(cursors) !== JSON.stringify(log.cursors);
  return hasNews ? append() : true;
}
