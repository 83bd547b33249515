import { isSignedBy, keyObjectOf, type OrgKeys, type PublicKey, peek, sign } from '@parley/identity';
import { Count, Did, Timestamp } from '@parley/protocol';
import { z } from 'zod';
import type { Tree } from '../log/merkle.ts';

export const CHECKPOINT = 'parley-audit-checkpoint+jws';

/** A type of its own, or an export could be cut off at an old checkpoint and sealed with that. */
export const SEAL = 'parley-audit-seal+jws';

export const Hash = z.string().regex(/^[\da-f]{64}$/);

/** The log's size and root at one moment, and whose log it is. */
const Head = z.object({ format: z.literal(1), did: Did, size: Count, root: Hash, created_at: Timestamp });
export type Head = z.infer<typeof Head>;

const Header = z.object({ typ: z.string(), kid: z.string() });

/** The last character of a signature has spare bits. They must be zero, so that a signature has one spelling. */
const JWS = /eyJ[\w-]{1,1024}\.eyJ[\w-]{1,1024}\.[\w-]{85}[AQgw](?![\w-])/g;

/** Everything in a text that has the form of an Ed25519 JWS. */
export const signedTexts = (text: string): string[] => text.match(JWS) ?? [];

export async function signHead({ size, root }: Tree, typ: string, keys: OrgKeys): Promise<Head & { jws: string }> {
  const head: Head = { format: 1, did: keys.did, size, root, created_at: new Date().toISOString() };
  return { ...head, jws: await sign(head, typ, keys.signing) };
}

/** What a JWS of this type says, with nothing proven yet. */
export function peekHead(jws: string, typ: string): (Head & { kid: string }) | undefined {
  if (signedTexts(jws)[0] !== jws) return undefined;
  try {
    const parts = peek(jws);
    const header = Header.parse(parts.header);
    return header.typ === typ ? { ...Head.parse(parts.payload), kid: header.kid } : undefined;
  } catch {
    return undefined;
  }
}

export const UNKNOWN_KEY = 'is signed by a key that is not among those given';

/** The head, or what is wrong with it, as the rest of a sentence. */
export async function checkHead(jws: string, typ: string, keys: PublicKey[]): Promise<Head | string> {
  const head = peekHead(jws, typ);
  if (!head) return 'cannot be read';
  const key = keys.find(({ kid }) => kid === head.kid);
  if (!key) return UNKNOWN_KEY;
  return (await isSignedBy(jws, typ, keyObjectOf(key))) ? head : 'has a signature that does not match';
}
