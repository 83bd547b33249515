import type { OrgKeys } from '@parley/identity';
import { AuditLog } from '../log/audit-log.ts';
import type { Trail } from '../trail.ts';
import { SEAL, signHead } from './signed-head.ts';

/** Small texts are collected sooner, which keeps the peak of memory down. */
const LINES_PER_WRITE = 50;

/** A line is its record with one more member, the leaf hash, which lets a verifier say which line was changed. */
export const exportLine = (record: string, hash: string) => `${record.slice(0, -1)},"leaf":"${hash}"}\n`;

export const sealLine = (jws: string) => `{"seal":"${jws}"}\n`;

/** The whole log as JSON Lines, some at a time. A broken log throws, and so gets no seal. */
export async function* exportLog(trail: Trail, keys: OrgKeys): AsyncGenerator<string> {
  const log = await AuditLog.of(trail);
  for await (const leaves of log.read(await trail.blocks.end())) {
    while (leaves.length) {
      yield leaves
        .splice(0, LINES_PER_WRITE)
        .map(({ record, hash }) => exportLine(record, hash))
        .join('');
    }
  }
  yield sealLine((await signHead(log.tree, SEAL, keys)).jws);
}
