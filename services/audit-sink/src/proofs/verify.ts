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

    if (/^\{\s*($|"proof":)/.test(first[0] ?? '')) {
      if (!trust.checkpoint) return { kind: 'proof', ...(await verifyProof(path, file, keys)) };
      throw new ParleyError('invalid_config', 'A proof holds its own checkpoint. Leave --checkpoint out.');
    }
    const held = trust.checkpoint ? await readCheckpoints(trust.checkpoint, keys) : undefined;
    const seal = await verifyExport(path, file, keys, held);
    return {
      kind: 'export',
      ...seal,
      checkpoints: held?.roots.size ?? 0,
      checkpoints_passed_over: held?.passedOver ?? 0,
    };
  } finally {
    await rest.return(undefined);
  }
}
