import { ParleyError, reasonOf } from '@parley/protocol';
import { createRemoteJWKSet, errors, type JWTVerifyGetKey } from 'jose';
import { z } from 'zod';

/** None of these can be met with a public key used as a secret. */
export const PUBLIC_KEY_ALGORITHMS = ['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512', 'ES256', 'ES384', 'EdDSA'];

const FETCH_MS = 5000;
/** A token with an unknown key has the keys fetched again, but no more often than this. */
const COOLDOWN_MS = 2000;

const Provider = z.object({
  issuer: z.string(),
  jwks_uri: z.url(),
  authorization_endpoint: z.url(),
  token_endpoint: z.url(),
});

function unreachable(what: string, cause: unknown): ParleyError {
  const remedy = 'Check that it is running, and check the settings under identity';
  return new ParleyError('unavailable', `${what} cannot be read (${reasonOf(cause)}). ${remedy}.`, { cause });
}

/** What an OpenID provider says of itself. */
export async function discover(issuer: string): Promise<z.infer<typeof Provider>> {
  try {
    const address = `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
    const response = await fetch(address, { signal: AbortSignal.timeout(FETCH_MS), redirect: 'error' });
    const { data: provider } = Provider.safeParse(response.ok && (await response.json()));
    if (!provider) throw new Error(`it answered ${response.status}, with no OpenID configuration`);
    if (provider.issuer !== issuer) throw new Error(`it calls itself ${provider.issuer}`);
    const isPlain = (url: string) => url.startsWith('http:');
    if (!isPlain(issuer) && [provider.jwks_uri, provider.token_endpoint].some(isPlain))
      throw new Error('it names a plain http address');
    return provider;
  } catch (cause) {
    throw unreachable(`The OpenID provider ${issuer}`, cause);
  }
}

/** An issuer's keys, from an address that is looked up on first use. They follow its rotations. */
export function remoteKeys(findAddress: () => Promise<string> | string): JWTVerifyGetKey {
  let keys: JWTVerifyGetKey | undefined;
  return async (header, token) => {
    keys ??= createRemoteJWKSet(new URL(await findAddress()), {
      timeoutDuration: FETCH_MS,
      cooldownDuration: COOLDOWN_MS,
    });
    try {
      return await keys(header, token);
    } catch (error) {
      const isTokensFault =
        error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys;
      throw isTokensFault ? error : unreachable("The issuer's keys", error);
    }
  };
}
