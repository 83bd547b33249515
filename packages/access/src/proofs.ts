import { hash } from 'node:crypto';
import { HTTP_CHANNEL, Id, type Principal, type Proof } from '@parley/protocol';
import type { JWTPayload } from 'jose';
import { Refused } from './refused.ts';

/** In seconds. A token may claim an end that no timestamp can spell. */
const LATEST_EXP = 4e10;

/** What revokes a token: its `jti`, or for one that has none, a digest of what its issuer signed. */
export function tokenIdOf(token: string, { jti }: JWTPayload): string {
  return Id.safeParse(jti).data ?? hash('sha256', token.slice(0, token.lastIndexOf('.'))).slice(0, 32);
}

export const proofOf = (by: Proof['by'], token: string, claims: JWTPayload): Proof => ({
  by,
  tokens: [tokenIdOf(token, claims)],
  expires_at: new Date(Math.min(claims.exp ?? 0, LATEST_EXP) * 1000).toISOString(),
});

/** Every proof ends in one of these. */
export function principalFor(kind: Principal['class'], id: unknown, org: string, proof: Proof): Principal {
  const { data } = Id.safeParse(id);
  if (!data) throw new Refused('unknown_subject');
  return { class: kind, id: data, org, via: HTTP_CHANNEL, chain: [], proof };
}

/** Both ends count: a token that is dated back, or has no start, could otherwise last for years. */
export function requireShortLived({ iat = 0, exp = 0 }: JWTPayload, milliseconds: number): void {
  const allowed = milliseconds / 1000;
  const skew = 60;
  if (exp - iat > allowed || exp - Date.now() / 1000 > allowed + skew) throw new Refused('too_long_lived');
}
