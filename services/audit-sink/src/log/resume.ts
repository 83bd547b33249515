import { existsSync, renameSync } from 'node:fs';
import { AUDIT_FLUSH_SUBJECT, ParleyError, type Principal } from '@parley/protocol';
import { writeRecord } from '../records/record.ts';
import type { Trail } from '../trail.ts';
import { AuditLog } from './audit-log.ts';
import { BrokenLog } from './broken-log.ts';
import { type Checkpoint, newestCheckpoint } from './checkpoint-file.ts';

/**
 * Accepts a log that no longer extends its checkpoints. The break is recorded first, with the checkpoint that shows it,
 * and then the file is set aside. Returns that file's new path, or nothing if the log is not broken.
 */
export async function resumeLog({ bus, blocks, checkpointFile }: Trail, actor: Principal) {
  let signed: Checkpoint | undefined;
  try {
    signed = await newestCheckpoint(checkpointFile);
    await new AuditLog(blocks, signed).readTo(await blocks.end());
    return undefined;
  } catch (error) {
    if (!(error instanceof BrokenLog) || !existsSync(checkpointFile)) throw error;
  }

  const log = new AuditLog(blocks, undefined);
  await log.readTo(await blocks.end());
  const time = new Date().toISOString();
  const record = writeRecord(log.tree.size, {
    time,
    type: 'log.resumed',
    actor,
    details: { signed_size: signed?.size },
    checkpoint: signed?.jws,
  });
  if (!(await log.append([record], log.cursors, []))) {
    throw new ParleyError('unavailable', 'Another audit-sink is writing to the log. Stop it, and try again.');
  }
  const aside = `${checkpointFile}.before-${time.replace(/\W/g, '')}`;
  renameSync(checkpointFile, aside);
  bus.broadcast(AUDIT_FLUSH_SUBJECT, {});
  return aside;
}
