import { type TokenKey, USER_TOKEN } from '@parley/identity';
import { asText, type Principal } from '@parley/protocol';
import type { OidcSettings } from '@parley/runtime';
import { type JWTPayload, jwtVerify } from 'jose';
import { discover, PUBLIC_KEY_ALGORITHMS, remoteKeys } from './issuer-keys.ts';
import { principalFor, proofOf } from './proofs.ts';
import { Refused, refuseFor } from './refused.ts';

/** A token from `parley token`. */
export async function localUser(key: TokenKey, token: string): Promise<Principal> {
  const { payload } = await jwtVerify(token, key.secret, USER_TOKEN).catch(refuseFor);
  return principalFor('human', payload.sub, key.org, proofOf('token', token, payload));
}

/** Returns what checks the ID tokens of the organisation's OpenID provider. */
export function oidcUsers(oidc: OidcSettings, org: string): (token: string) => Promise<Principal> {
  const keys = remoteKeys(async () => (await discover(oidc.issuer)).jwks_uri);
  const checks = {
    algorithms: PUBLIC_KEY_ALGORITHMS,
    issuer: oidc.issuer,
    audience: oidc.client_id,
    requiredClaims: ['exp'],
  };

  return async (token) => {
    const { payload } = await jwtVerify(token, keys, checks).catch(refuseFor);
    if (payload.azp !== undefined && payload.azp !== oidc.client_id) throw new Refused('wrong_audience');
    // A provider signs these for the same client, and they are no login.
    if (payload.events !== undefined) throw new Refused('wrong_class');
    if (oidc.user_claim === 'email' && asText(payload.email_verified) !== 'true') throw new Refused('unknown_subject');

    const groups = [payload[oidc.groups_claim]].flat();
    const roles = [...oidc.roles].flatMap(([role, holders]) =>
      holders.some((group) => groups.includes(group)) ? role : [],
    );
    const proof = { ...proofOf('oidc', token, payload), roles, stepped_up_until: steppedUpUntil(payload, oidc) };
    return principalFor('human', payload[oidc.user_claim], org, proof);
  };
}

function steppedUpUntil({ auth_time, acr }: JWTPayload, { step_up }: OidcSettings): string | undefined {
  if (!step_up || typeof auth_time !== 'number') return undefined;
  if (step_up.acr.length > 0 && !step_up.acr.some((level) => level === acr)) return undefined;
  return new Date(Math.min(Math.max(0, auth_time * 1000), Date.now()) + step_up.max_age).toISOString();
}
