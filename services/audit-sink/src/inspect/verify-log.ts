import { type OrgKeys, publicJwks } from '@parley/identity';
import { AuditLog } from '../log/audit-log.ts';
import { BrokenLog } from '../log/broken-log.ts';
import { newestCheckpoint } from '../log/checkpoint-file.ts';
import { CHECKPOINT, checkHead, UNKNOWN_KEY } from '../proofs/signed-head.ts';
import type { Trail } from '../trail.ts';

/** Hashes every stored record again, and holds the result against the newest signed checkpoint. */
export async function verifyLog({ blocks, checkpointFile }: Trail, keys: OrgKeys) {
  try {
    const signed = await newestCheckpoint(checkpointFile);
    const checked = signed && (await checkHead(signed.jws, CHECKPOINT, publicJwks(keys).keys));
    // A checkpoint by a key since revoked still anchors the log, but vouches for nothing.
    const head = checked === UNKNOWN_KEY ? undefined : checked;
    if (typeof head === 'string') return { verified: false, problem: `The newest checkpoint ${head}.` };
    const log = new AuditLog(blocks, signed);
    await log.readTo(await blocks.end());
    return {
      verified: true,
      size: log.tree.size,
      root: log.tree.root,
      signed_size: head?.size ?? 0,
      signed_at: head?.created_at,
    };
  } catch (error) {
    if (error instanceof BrokenLog) return { verified: false, problem: error.message };
    throw error;
  }
}
