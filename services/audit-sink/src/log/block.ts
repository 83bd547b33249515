import { asText, Count, isObject, ParleyError, tryParse } from '@parley/protocol';
import type { Ledger } from '@parley/runtime';
import { z } from 'zod';

const FORMAT = 1;

/** The first line of a block. Each further line is a record. */
const BlockHeader = z.object({
  format: z.literal(FORMAT),
  /** The tree after this block. */
  size: Count,
  frontier: z.array(z.string()),
  /** How far each source stream has been recorded. */
  cursors: z.record(
    z.string(),
    z.object({ created: z.string(), id: z.string().optional(), seq: Count, at: z.string().optional() }),
  ),
  /** Those with a request or an answer in this block. */
  partners: z.array(z.string()),
});
type BlockHeader = z.infer<typeof BlockHeader>;
export type Cursors = BlockHeader['cursors'];

export function writeBlock(header: Omit<BlockHeader, 'format'>, records: string[]): string {
  return [JSON.stringify({ format: FORMAT, ...header }), ...records].join('\n');
}

/** Returns nothing for a text that is no block. */
export function readBlock(text: string): (BlockHeader & { records: string[] }) | undefined {
  const [first = '', ...records] = text.split('\n');
  const header = tryParse(first);
  if (isObject(header) && Number(asText(header.format)) > FORMAT) {
    throw new ParleyError('unsupported_version', 'The audit log was written by a later release. Upgrade Parley.');
  }
  const { data } = BlockHeader.safeParse(header);
  return data && { ...data, records };
}

/** Says where the log stands, by its own claim: nothing is hashed. */
export const lastBlock = async (blocks: Ledger) => readBlock((await blocks.last())?.text ?? '');
