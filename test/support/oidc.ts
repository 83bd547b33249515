import { createServer } from 'node:http';
import { listen } from '@parley/runtime';
import { exportJWK, generateKeyPair } from 'jose';
import Provider from 'oidc-provider';
import { cleanUp } from './scratch.ts';

export async function newSigningKey(alg = 'RS256') {
  const { privateKey, publicKey } = await generateKeyPair(alg, { extractable: true });
  const named = async (key) => ({ ...(await exportJWK(key)), alg, kid });
  const kid = crypto.randomUUID();
  return { kid, alg, privateKey, private: await named(privateKey), public: await named(publicKey) };
}

/** A real OpenID provider. Anyone can log in, and a user is in the groups that `groups` lists for them. */
export async function startOidc(groups) {
  let handle: unknown;
  const server = createServer((request, response) => handle(request, response));
  const issuer = `http://127.0.0.1:${await listen(server, '127.0.0.1', 0, 'Run the test again')}`;
  cleanUp(() => server.close().closeAllConnections());

  const oidc = {
    issuer,
    key: undefined,
    /** Replaces the provider's signing key. */
    async rotate() {
      oidc.key = await newSigningKey();
      const client = { client_id: 'parley', application_type: 'native', token_endpoint_auth_method: 'none' };
      handle = new Provider(issuer, {
        clients: [{ ...client, redirect_uris: ['http://127.0.0.1/callback', 'http://127.0.0.1/'] }],
        jwks: { keys: [oidc.key.private] },
        cookies: { keys: ['for-tests'] },
        claims: { openid: ['sub', 'groups'] },
        clientBasedCORS: (_, origin) => origin.startsWith('http://127.0.0.1:'),
        conformIdTokenClaims: false,
        ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
        findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, groups: groups[sub] }) }),
      }).callback();
    },

    /** Does what a browser and its user would, from the address that `parley login` prints. */
    async browse(address, login) {
      const cookies = new Map();
      for (let [url, body] = [address, undefined]; ; ) {
        const headers = { cookie: [...cookies.values()].join('; ') };
        const response = await fetch(url, { method: body ? 'POST' : 'GET', body, headers, redirect: 'manual' });
        for (const cookie of response.headers.getSetCookie()) cookies.set(cookie.split('=')[0], cookie.split(';')[0]);
        const [page, location] = [await response.text(), response.headers.get('location')];
        const prompt = page.match(/name="prompt" value="(\w+)"/)?.[1];
        if (!location && !prompt) return page;
        [url, body] = location
          ? [new URL(location, url), undefined]
          : [url, new URLSearchParams({ prompt, login, password: 'x' })];
      }
    },
  };
  await oidc.rotate();
  return oidc;
}
