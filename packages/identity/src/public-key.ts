import { createPublicKey, type KeyObject } from 'node:crypto';
import { z } from 'zod';

/** A JWK. `sig` signs envelopes and the audit log, `enc` opens envelopes, and `slim` joins SLIM groups. */
export const PublicKey = z
  .object({
    kty: z.literal('OKP'),
    crv: z.enum(['Ed25519', 'X25519']),
    // The last character has two spare bits. The SLIM SDK drops all its keys if one has them set.
    x: z.string().regex(/^[\w-]{42}[AEIMQUYcgkosw048]$/, 'must be 32 bytes in base64url'),
    kid: z.string().regex(/^[\w.:#-]{1,128}$/, 'must be 1 to 128 letters, digits or ._:#-'),
    use: z.enum(['sig', 'enc', 'slim']),
    /** The end of a replaced key's overlap, in seconds since 1970. */
    exp: z.int().optional(),
    revoked: z.boolean().optional(),
  })
  .refine(({ crv, use }) => (crv === 'X25519') === (use === 'enc'), {
    path: ['crv'],
    error: 'must be X25519 for the use enc, and Ed25519 for any other',
  });
export type PublicKey = z.infer<typeof PublicKey>;

export const hasExpired = ({ exp }: PublicKey) => exp !== undefined && exp * 1000 <= Date.now();

export const isLive = (key: PublicKey) => !key.revoked && !hasExpired(key);

/** The key to use now. A list of keys is in the order they were made. */
export function newest<Key extends PublicKey>(keys: Key[], use: PublicKey['use']): Key | undefined {
  return keys.findLast((key) => key.use === use && isLive(key));
}

const objects = new WeakMap<PublicKey, KeyObject>();

export function keyObjectOf(jwk: PublicKey): KeyObject {
  const { kty, crv, x } = jwk;
  const key = objects.get(jwk) ?? createPublicKey({ format: 'jwk', key: { kty, crv, x } });
  objects.set(jwk, key);
  return key;
}
