import { gzipSync } from 'node:zlib';
import { discover } from '@parley/access';
import { reasonOf } from '@parley/protocol';
import type { MeshConfig } from '@parley/runtime';
import type { Context, Hono } from 'hono';
import { html } from 'hono/html';
import { consoleFiles } from './bundle-console.ts';

const FILE_TYPES = { 'console.js': 'javascript', 'console.css': 'css' };

/** So that opening the page, which needs no token, cannot be used to flood the provider. */
const DISCOVERY_MS = 10_000;

/** What the page must know before anyone has logged in. None of it is secret. */
async function setupOf({ org, identity: { oidc } }: MeshConfig) {
  if (!oidc) return { org: org.id };
  try {
    const { authorization_endpoint, token_endpoint } = await discover(oidc.issuer);
    const { client_id, scope, step_up } = oidc;
    return {
      org: org.id,
      oidc: { authorization_endpoint, token_endpoint, client_id, scope, acr_values: step_up?.acr.join(' ') },
    };
  } catch (error) {
    return { org: org.id, problem: reasonOf(error) };
  }
}

async function zippedFiles() {
  const files = [...(await consoleFiles())];
  return new Map(files.map(([name, text]) => [name, { text, zipped: gzipSync(text) }]));
}

function send(c: Context, type: string, text: string, zipped?: Buffer<ArrayBuffer>) {
  const isZipped = zipped && /\bgzip\b/.test(c.req.header('accept-encoding') ?? '');
  return c.body(isZipped ? zipped : text, 200, {
    'content-type': `text/${type}; charset=utf-8`,
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-cache',
    vary: 'accept-encoding',
    ...(isZipped && { 'content-encoding': 'gzip' }),
  });
}

/** Serves the console's page and its two files. All else that it shows comes from the API, with the user's token. */
export function serveConsole(http: Hono, mesh: MeshConfig): void {
  let known: { until: number; setup: ReturnType<typeof setupOf> } | undefined;
  let files: ReturnType<typeof zippedFiles> | undefined;

  http.get('/', async (c) => {
    if (!known || known.until < Date.now()) known = { until: Date.now() + DISCOVERY_MS, setup: setupOf(mesh) };
    const setup = await known.setup;
    const provider = setup.oidc ? new URL(setup.oidc.token_endpoint).origin : '';
    c.header('referrer-policy', 'no-referrer');
    c.header(
      'content-security-policy',
      `default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self' ${provider}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`,
    );
    const page = html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Parley</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="console.css">
<script type="module" src="console.js"></script>
<body data-setup="${JSON.stringify(setup)}"><noscript>The console needs JavaScript.</noscript></body>
</html>`;
    return send(c, 'html', String(await page));
  });

  for (const [name, type] of Object.entries(FILE_TYPES)) {
    http.get(`/${name}`, async (c) => {
      files ??= zippedFiles();
      const { text = '', zipped } = (await files).get(name) ?? {};
      return send(c, type, text, zipped);
    });
  }
}
