import type { OrgKeys } from '@parley/identity';
import { subjects } from '@parley/protocol';
import { CHECKPOINT, peekHead, signHead } from '../proofs/signed-head.ts';
import type { Trail } from '../trail.ts';
import type { AuditLog } from './audit-log.ts';
import { appendCheckpoint, newestCheckpoint } from './checkpoint-file.ts';

/**
 * Signs the log if it has grown. The file and the bus each show for themselves what they have been given, so a kill
 * between the two loses nothing, and no partner is forgotten.
 */
export async function checkpoint(trail: Trail, keys: OrgKeys, readLog: () => Promise<AuditLog>): Promise<void> {
  const { bus, busRetention, checkpointFile } = trail;
  // These are read before the log, so that another replica's checkpoint is never ahead of it.
  const published = (await bus.last(subjects.auditCheckpoint, '*'))?.payload;
  const filed = await newestCheckpoint(checkpointFile);
  const { tree, partners: active } = await readLog();
  const isFiled = filed?.root === tree.root;
  const hasExpired = filed && Date.now() - Date.parse(filed.created_at) >= busRetention;
  // Once the bus has let its copy expire, the file stands in for it.
  const standIn = hasExpired ? filed : undefined;
  const previous = published ? peekHead(published.jws, CHECKPOINT) : standIn;
  const isPublished = previous?.root === tree.root;
  if (!tree.size || (isFiled && isPublished)) return;

  const signed = await signHead(tree, CHECKPOINT, keys);
  if (!isFiled) await appendCheckpoint(checkpointFile, signed);
  if (isPublished) return;
  // One that is not behind the log is from before a break.
  const since = previous && previous.size < tree.size ? previous.size : 0;
  const partners = [...active].filter(([, size]) => size > since).map(([partner]) => partner);
  const { size, jws, created_at } = signed;
  await bus.publish(subjects.auditCheckpoint.message({ size, jws, partners, created_at }));
}
