import type { OrgKeys } from '@parley/identity';
import { ParleyError } from '@parley/protocol';
import { z } from 'zod';
import { AuditLog } from '../log/audit-log.ts';
import { readBlock } from '../log/block.ts';
import { gatherPath } from '../log/merkle.ts';
import { contentReader, Opening } from '../records/content.ts';
import type { AuditRecord } from '../records/record.ts';
import type { Trail } from '../trail.ts';
import { CHECKPOINT, Hash, signHead } from './signed-head.ts';

/** Strict, so that nothing unproven can ride along. */
export const Proof = z.strictObject({
  /** The version of its format. */
  proof: z.literal(1),
  /** The exact text that was hashed. */
  record: z.string(),
  path: z.array(Hash).max(64),
  checkpoint: z.string(),
  content: Opening.optional(),
});
export type Proof = z.infer<typeof Proof>;

/** Shows that one record is in the log. Of the others it holds only hashes. */
export async function proveRecord(trail: Trail, keys: OrgKeys, index: number, withContent: boolean): Promise<Proof> {
  const { blocks, contents } = trail;
  const log = await AuditLog.of(trail);
  const end = await blocks.end();
  const size = (end.seq && readBlock((await blocks.get(end.seq)) ?? '')?.size) || 0;
  const siblings = gatherPath(index, size);
  let record: string | undefined;
  for await (const leaves of log.read(end)) {
    for (const leaf of leaves) siblings.add(leaf.index, leaf.hash);
    record ??= leaves.find((leaf) => leaf.index === index)?.record;
  }
  if (!record) {
    throw new ParleyError('not_found', `There is no record ${index}: the log has ${size}. See parley audit query.`);
  }

  const { jws: checkpoint } = await signHead(log.tree, CHECKPOINT, keys);
  const proof = { proof: 1 as const, record, path: siblings.path(), checkpoint };
  if (!withContent) return proof;
  const { content: ref } = JSON.parse(record) as AuditRecord;
  const content = ref && (await contentReader(contents)(ref));
  if (content) return { ...proof, content };
  const why = ref ? `The content of record ${index} has been erased` : `Record ${index} has no content`;
  throw new ParleyError('not_found', `${why}. Prove it without --content.`);
}
