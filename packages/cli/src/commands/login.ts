import { hash, randomBytes } from 'node:crypto';
import { createServer, type Server } from 'node:http';
import { discover } from '@parley/access';
import { ParleyError, reasonOf } from '@parley/protocol';
import { configError, listen, within } from '@parley/runtime';
import type { Command } from 'commander';
import { decodeJwt } from 'jose';
import { z } from 'zod';
import { parsePort } from '../parse-flags.ts';
import { printable } from '../print.ts';
import { configFrom, type GlobalOptions } from '../services.ts';

const PATIENCE_MS = 300_000;
const PATH = '/callback';

const Tokens = z.object({ id_token: z.string().optional(), error: z.string().optional() });

const random = () => randomBytes(32).toString('base64url');
const failed = (why: string) => new ParleyError('unauthenticated', printable(`The login failed (${why}). Try again.`));

export function addLoginCommand(parley: Command): void {
  parley
    .command('login')
    .description("log in at the organisation's OpenID provider, and print a bearer token for the HTTP API")
    .option('--step-up', 'log in afresh, as deciding an approval needs')
    .option('--port <number>', 'where the browser comes back to (default: a free port)', parsePort)
    .action((_, command) => login(command.optsWithGlobals()));
}

/** The authorisation code flow with PKCE, as a public client on loopback (RFC 8252). */
async function login(options: GlobalOptions & { stepUp?: boolean; port?: number }): Promise<void> {
  const config = configFrom(options);
  const { oidc } = config.identity;
  if (!oidc)
    throw configError(config, 'identity.oidc', 'is missing. Set its issuer and client_id, or use parley token');
  const provider = await discover(oidc.issuer);
  const server = createServer();
  const state = random();
  const nonce = random();
  const code_verifier = random();
  const port = await listen(server, '127.0.0.1', options.port ?? 0, 'Choose another with --port');
  const client = { client_id: oidc.client_id, redirect_uri: `http://127.0.0.1:${port}${PATH}` };

  const acr_values = oidc.step_up?.acr.join(' ');
  const address = new URL(provider.authorization_endpoint);
  const query = {
    ...client,
    response_type: 'code',
    scope: oidc.scope,
    state,
    nonce,
    code_challenge: hash('sha256', code_verifier, 'base64url'),
    code_challenge_method: 'S256',
    ...(options.stepUp && { prompt: 'login', max_age: '0', ...(acr_values && { acr_values }) }),
  };
  for (const [name, value] of Object.entries(query)) address.searchParams.set(name, value);
  console.error(`Open this in a browser on this machine:\n  ${address}`);

  const answer = await within(PATIENCE_MS, awaitBrowser(server, state)).finally(() => server.close());
  const code = answer?.get('code');
  if (!code) throw failed(answer?.get('error') ?? 'nobody came back within five minutes');
  const body = new URLSearchParams({ ...client, grant_type: 'authorization_code', code, code_verifier });
  const { id_token, error } = await fetch(provider.token_endpoint, { method: 'POST', body, redirect: 'error' })
    .then(async (response) => Tokens.parse(await response.json()))
    .catch((cause) => Promise.reject(failed(reasonOf(cause))));
  if (!id_token || decodeJwt(id_token).nonce !== nonce) throw failed(error ?? 'the provider gave no ID token for it');
  console.log(id_token);
}

/** Any page can make a browser call this port, so only a request with the right `state` counts. */
function awaitBrowser(server: Server, state: string): Promise<URLSearchParams> {
  return new Promise((resolve) => {
    server.on('request', (request, response) => {
      const [path, query] = (request.url ?? '').split('?');
      const answer = new URLSearchParams(query);
      const isOurs = path === PATH && answer.get('state') === state;
      response.writeHead(isOurs ? 200 : 404, { 'content-type': 'text/plain', connection: 'close' });
      response.end(isOurs ? 'You can go back to the terminal.' : '', () => isOurs && resolve(answer));
    });
  });
}
