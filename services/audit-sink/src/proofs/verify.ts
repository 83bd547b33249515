import { ParleyError } from '@parley/protocol';
import { readLines } from './read-lines.ts';
import { readCheckpoints, readSigningKeys } from './read-trust.ts';
import type { Head } from './signed-head.ts';
import { verifyExport } from './verify-export.ts';
import { type Proven, verifyProof } from './verify-proof.ts';

export type Verified =
  ({ kind: 'export'; checkpoints: number; checkpoints_passed_over: number } & Head) | ({ kind: 'proof' } & Proven);

/**
 * Checks an export or a proof offline, against the JWKS in the file `keys`. An export must also extend every checkpoint
 * in the file `checkpoint`. It throws `NotVerified`, which names the line.
 */
export async function verifyFile(path: string, trust: { keys: string; checkpoint?: string }): Promise<Verified> {
  const keys = readSigningKeys(trust.keys);
  // The file is opened once, because it may be a pipe.
  const rest = readLines(path);
  try {
    const first: string[] = (await rest.next()).value ?? [];
    const file = (async function* () {
      yield first;
      yield* rest;
    })();

    if (first[0]?.startsWith('{"proof":')) {
      if (!trust.checkpoint) return { kind: 'proof', ...(await verifyProof(path, file, keys)) };
      throw new ParleyError('invalid_config', 'A proof holds its own checkpoint. Leave --checkpoint out.');
    }
    const { roots, passedOver = 0 } = trust.checkpoint ? await readCheckpoints(trust.checkpoint, keys) : {};
    const seal = await verifyExport(path, file, keys, roots);
    return { kind: 'export', ...seal, checkpoints: roots?.size ?? 0, checkpoints_passed_over: passedOver };
  } finally {
    await rest.return(undefined);
  }
}
