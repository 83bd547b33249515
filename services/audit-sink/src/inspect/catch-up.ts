import { setTimeout as sleep } from 'node:timers/promises';
import { AUDIT_FLUSH_SUBJECT } from '@parley/protocol';
import { lastBlock } from '../log/block.ts';
import { SOURCES } from '../records/sources.ts';
import type { Trail } from '../trail.ts';

const POLL_MS = 50;
const SILENCE_MS = 3000;
const PATIENCE_MS = 30_000;

/** Waits, while the log moves, until it covers all that is stored now. Returns how many messages it still lacks. */
export async function catchUp({ bus, blocks }: Trail): Promise<number> {
  const ends = await Promise.all(SOURCES.map(async (stream) => ({ stream, ...(await bus.endOf(stream)) })));
  const started = Date.now();
  let least = Number.POSITIVE_INFINITY;
  let movedAt = started;
  while (true) {
    const cursors = (await lastBlock(blocks))?.cursors;
    const behind = ends.reduce((sum, { stream, created, seq }) => {
      const cursor = cursors?.[stream];
      return sum + Math.max(0, seq - (cursor?.created === created ? cursor.seq : 0));
    }, 0);
    if (behind < least) {
      least = behind;
      movedAt = Date.now();
    }
    if (!behind || Date.now() > Math.min(movedAt + SILENCE_MS, started + PATIENCE_MS)) return behind;
    bus.broadcast(AUDIT_FLUSH_SUBJECT, {});
    await sleep(POLL_MS);
  }
}
