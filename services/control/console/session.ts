// The token lives in the tab's session storage: it goes when the tab does, and no request carries it unasked.

interface Provider {
  authorization_endpoint: string;
  token_endpoint: string;
  client_id: string;
  scope: string;
  acr_values?: string;
}

export const setup: { org: string; oidc?: Provider; problem?: string } = JSON.parse(
  document.body.dataset.setup ?? '{}',
);

export const token = () => sessionStorage.getItem('token');

export function setToken(value: string | undefined, why?: string): void {
  if (value) sessionStorage.setItem('token', value);
  else sessionStorage.clear();
  dispatchEvent(new CustomEvent('session', { detail: why }));
}

const base64url = (bytes: Uint8Array) =>
  btoa(String.fromCharCode(...bytes))
    .replace(/=/g, '')
    .replace(/\+/g, '-')
    .replace(/\//g, '_');
export const randomId = () => base64url(crypto.getRandomValues(new Uint8Array(32)));
const here = () => location.origin + location.pathname;

/** Leaves for the provider: the authorisation code flow with PKCE, as a public client. */
export async function beginLogin(
  { authorization_endpoint, client_id, scope, acr_values }: Provider,
  afresh = false,
): Promise<void> {
  if (!isSecureContext)
    throw new Error('Logging in at the provider needs HTTPS. Open the console by its https address.');
  const state = randomId();
  const nonce = randomId();
  const verifier = randomId();
  sessionStorage.setItem('login', JSON.stringify({ state, nonce, verifier, hash: location.hash }));
  const code_challenge = base64url(
    new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(verifier))),
  );
  const address = new URL(authorization_endpoint);
  const query = {
    client_id,
    redirect_uri: here(),
    response_type: 'code',
    scope,
    state,
    nonce,
    code_challenge,
    code_challenge_method: 'S256',
    ...(afresh && { prompt: 'login', max_age: '0', ...(acr_values && { acr_values }) }),
  };
  for (const [name, value] of Object.entries(query)) address.searchParams.set(name, value);
  location.assign(address);
}

/** Takes the provider's answer, if this tab has just come back with one that it asked for. */
export async function finishLogin(): Promise<void> {
  const answer = new URLSearchParams(location.search);
  const { state, nonce, verifier, hash } = JSON.parse(sessionStorage.getItem('login') ?? '{}');
  if (!setup.oidc || !state || answer.get('state') !== state) return;
  sessionStorage.removeItem('login');
  history.replaceState(null, '', here() + hash);

  const code = answer.get('code');
  if (!code) throw new Error(`The provider refused the login (${answer.get('error')}).`);
  const { client_id, token_endpoint } = setup.oidc;
  const body = new URLSearchParams({
    client_id,
    redirect_uri: here(),
    grant_type: 'authorization_code',
    code,
    code_verifier: verifier,
  });
  const response = await fetch(token_endpoint, { method: 'POST', body }).catch(() => {
    throw new Error(
      `The provider cannot be called from this page. Allow the origin ${location.origin} for its client.`,
    );
  });
  const { id_token = '', error = 'it gave no ID token for this login' } = await response.json();
  const claims = atob((id_token.split('.')[1] ?? '').replace(/-/g, '+').replace(/_/g, '/'));
  if (!claims || JSON.parse(claims).nonce !== nonce) throw new Error(`The login failed (${error}).`);
  setToken(id_token);
}
