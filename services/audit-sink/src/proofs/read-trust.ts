import { PublicKey } from '@parley/identity';
import { isObject, ParleyError, tryParse } from '@parley/protocol';
import { readText } from '@parley/runtime';
import { NotVerified, readLines } from './read-lines.ts';
import { CHECKPOINT, checkHead, type Head, peekHead, signedTexts, UNKNOWN_KEY } from './signed-head.ts';

/** The signing keys of a JWKS. One that has expired still counts, for what it signed before. */
export function readSigningKeys(path: string): PublicKey[] {
  const jwks = tryParse(readText(path));
  const listed: unknown[] = isObject(jwks) && Array.isArray(jwks.keys) ? jwks.keys : [];
  const keys = listed.flatMap((key) => PublicKey.safeParse(key).data ?? []);
  const signing = keys.filter(({ use, revoked }) => use === 'sig' && !revoked);
  if (signing.length) return signing;
  throw new ParleyError(
    'invalid_config',
    `${path} is no JWKS with a signing key. Use the output of parley keys public.`,
  );
}

export interface Checkpoints {
  /** What was signed for each size. A log that forked can have more than one root. */
  roots: Map<number, string[]>;
  /** Those signed by other keys: a revoked one, or another organisation's. */
  passedOver: number;
  /** What those say. */
  unchecked: Head[];
}

/** The checkpoints in any text: the sink's file, a partner's records, or a bare JWS. */
export async function readCheckpoints(path: string, keys: PublicKey[]): Promise<Checkpoints> {
  const found: Checkpoints = { roots: new Map(), passedOver: 0, unchecked: [] };
  let number = 0;
  for await (const lines of readLines(path)) {
    for (const line of lines) {
      number++;
      for (const jws of signedTexts(line)) {
        const head = await checkHead(jws, CHECKPOINT, keys);
        // Otherwise an organisation could rewrite its log and disown the evidence, by revoking the key that signed it.
        const disowned = head === UNKNOWN_KEY ? peekHead(jws, CHECKPOINT) : undefined;
        if (disowned) found.unchecked.push(disowned);
        if (head === UNKNOWN_KEY) found.passedOver++;
        else if (typeof head === 'string') throw new NotVerified(path, number, `holds a checkpoint that ${head}`);
        else found.roots.set(head.size, [...new Set(found.roots.get(head.size)).add(head.root)]);
      }
    }
  }
  if (found.roots.size) return found;
  throw new ParleyError('not_found', `${path} holds no checkpoint that is signed by the given keys. Check both files.`);
}
