import { hash, X509Certificate } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:https';
import { join } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { decodeJwt, SignJWT, UnsecuredJWT } from 'jose';
import { beforeAll, expect, test } from 'vitest';
import { a2aRoutes } from '../services/a2a-bridge/src/routes.ts';
import { builtInCommands } from '../services/agentic-dispatch/src/commands/built-in.ts';
import { dispatchRoutes } from '../services/agentic-dispatch/src/http/routes.ts';
import { openAiRoutes } from '../services/agentic-dispatch/src/openai/routes.ts';
import { controlRoutes } from '../services/control/src/routes.ts';
import { newAuthority } from './support/certificates.ts';
import { partnerFile } from './support/contract-mesh.ts';
import { foreignOrg, signedContract } from './support/foreign-org.ts';
import { startMesh } from './support/mesh.ts';
import { newSigningKey, startOidc } from './support/oidc.ts';
import { operation, ownOrg } from './support/own-org.ts';
import { finished, startParley } from './support/process.ts';
import { freePort, scratchDir, unique, until } from './support/scratch.ts';
import { calling, plainTool, promptFor } from './support/tool-script.ts';

const globex = foreignOrg('globex');
const [API_KEY, OLD_API_KEY] = ['parley_current', 'parley_old'];
const CLUSTER = 'https://kubernetes.default.svc';
const now = () => Math.floor(Date.now() / 1000);
let [acme, mesh, client, oidc, cluster, authority, pinned, jwks_file, runs] = [];

beforeAll(async () => {
  [acme, oidc, cluster] = await Promise.all([
    ownOrg('acme'),
    startOidc({ boss: ['it-admins'] }),
    newSigningKey('ES256'),
  ]);
  authority = newAuthority();
  pinned = authority.issue('DNS:globex.example', { selfSigned: true });
  const api_keys = [
    { sha256: hash('sha256', API_KEY), expires: '2099-01-01' },
    { sha256: hash('sha256', OLD_API_KEY), expires: '2020-01-01' },
  ];
  const certificates = new X509Certificate(readFileSync(pinned.cert_file)).fingerprint256;
  acme.write({
    'partners/globex': partnerFile(globex, { api_keys, certificates }),
    'contracts/freight': (await signedContract([acme, globex], { operations: { quote: operation('globex') } })).file,
    'sharing/globex': { quote: { ref: 'share' } },
  });
  jwks_file = join(scratchDir(), 'jwks.json');
  writeFileSync(jwks_file, JSON.stringify({ keys: [cluster.public] }));

  mesh = await startMesh({
    config: {
      ...acme.config,
      http: { port: 0, tls: { ...authority.issue('IP:127.0.0.1'), client_ca_file: authority.ca_file } },
      agents: { general: { tools: ['*'], delegates: ['clerk'] }, clerk: { tools: ['*'] } },
      agentic_dispatch: { permissions: { view: ['admin', 'ana', { role: 'admin' }] } },
      slim_bridge: { host_node: true, slim_endpoint: `http://127.0.0.1:${await freePort()}` },
      a2a_bridge: { serve: true },
      identity: {
        oidc: { issuer: oidc.issuer, client_id: 'parley', roles: { admin: 'it-admins' }, step_up: { max_age: '5m' } },
        workload_issuers: { cluster: { issuer: CLUSTER, audience: 'parley', jwks_file } },
        workloads: {
          billing: { issuer: 'cluster', subject: 'billing', certificate_name: 'spiffe://acme/billing', roles: 'admin' },
          admin: { issuer: 'cluster', subject: 'plain' },
        },
      },
    },
  });
  ({ client } = mesh);
  runs = await plainTool(client, 'read', () => ({ content: 'read' }));
  await plainTool(client, 'write', () => ({ content: 'written' }), { approval_required: true });
});

/** `as` is a bearer token, or a client certificate. */
function api(as, route, body = undefined) {
  const [method, path] = route.split(' ');
  const { cert_file, key_file } = as ?? {};
  const proof = cert_file
    ? { cert: readFileSync(cert_file), key: readFileSync(key_file) }
    : as && { headers: { authorization: `Bearer ${as}` } };
  return new Promise((resolve, reject) => {
    const options = { method, ca: readFileSync(authority.ca_file), agent: false, ...proof };
    request(mesh.of('up').url + path, options, async (response) => {
      const isStream = response.headers['content-type'] === 'text/event-stream';
      resolve({
        status: response.statusCode,
        body: isStream ? response.destroy() : JSON.parse(await readAll(response)),
      });
    })
      .on('error', reject)
      .end(typeof body === 'object' ? JSON.stringify(body) : body);
  });
}

const signed = ({ alg, kid, privateKey }, claims, header = {}) =>
  new SignJWT({ iat: now(), exp: now() + 240, jti: unique(), ...claims })
    .setProtectedHeader({ alg, kid, ...header })
    .sign(privateKey);

const human = (claims = {}, key = oidc.key, header = {}) =>
  signed(
    key,
    { iss: oidc.issuer, aud: 'parley', sub: 'boss', groups: ['it-admins'], auth_time: now(), ...claims },
    header,
  );
const workload = (claims = {}, key = cluster) =>
  signed(key, { iss: CLUSTER, aud: 'parley', sub: 'billing', ...claims });
const partnerKey = { alg: 'EdDSA', kid: globex.sig.public.kid, privateKey: globex.sig.private };
const partner = (claims = {}, header = {}, key = partnerKey) =>
  signed(key, { iss: globex.did, aud: acme.did, ...claims }, { typ: 'parley-assertion+jwt', ...header });

function exchange(subject_token, fields = {}) {
  const kind = {
    grant_type: 'urn:ietf:params:oauth:grant-type:token-exchange',
    subject_token_type: 'urn:ietf:params:oauth:token-type:jwt',
  };
  return api(undefined, 'POST /control/token', String(new URLSearchParams({ ...kind, subject_token, ...fields })));
}
const delegated = async (subject, fields = {}) =>
  (await exchange(await subject, { agent: 'helper', scope: 're* delegate globex__*', purpose: 'shipping', ...fields }))
    .body.access_token;

const ask = async (token, content, more = {}) =>
  (await api(token, 'POST /agentic-dispatch/message?wait=true', { content, ...more })).body;
const audited = async (type, code) =>
  (await client.stored('audit.event.>')).filter((each) => each.type === type && each.code === code).length;

async function login(user, ...flags) {
  const running = startParley(['login', ...flags, '--config', mesh.file]);
  await running.prints('code_challenge_method');
  expect(await oidc.browse(running.stderr.match(/http\S+/)[0], user)).toMatch('go back to the terminal');
  return (await finished(running)).stdout.trim();
}

test('a person logs in at a real provider, has their groups as roles, and needs a fresh login to approve', async () => {
  const [boss, fresh, ana] = await Promise.all([login('boss'), login('boss', '--step-up'), login('ana', '--step-up')]);
  const whoami = await mesh.parley(['whoami'], { input: boss });
  expect(JSON.parse(whoami.stdout)).toMatchObject({
    acting_as: 'human',
    id: 'boss',
    proof: { by: 'oidc', roles: ['admin'] },
  });

  const { data: waiting, in_reply_to: loop } = await ask(ana, promptFor(mesh.model, calling(['write'])));
  const decide = async (token) =>
    (
      await api(await token, `POST /agentic-dispatch/loops/${loop}/approval`, {
        decision: 'approve',
        execution_id: waiting.call_id,
      })
    ).body;
  expect(await decide(ana)).toMatchObject({ code: 'permission_denied' });
  for (const stale of [boss, human({ auth_time: now() - 301 }), mesh.token('admin')])
    expect(await decide(stale)).toMatchObject({ code: 'step_up_required' });
  expect(await client.user({ user_id: 'admin' }).ask(`/approve ${waiting.call_id}`)).toMatchObject({
    code: 'step_up_required',
  });
  expect(await audited('permission.denied', 'step_up_required')).toBe(4);
  expect(await decide(fresh)).toMatchObject({ accepted: true });
});

test("the provider's new key is taken up, and its old one dropped", async () => {
  const before = await human();
  await oidc.rotate();
  const after = await human();
  for (const route of ['GET /control/whoami', 'GET /agentic-dispatch/health']) {
    await until(async () => (await api(after, route)).status === 200);
  }
  expect((await api(before, 'GET /control/whoami')).status).toBe(401);
});

const [H, P, W, A] = ['human', 'partner', 'workload', 'agent'];

/** Who gets past each rule, when the person and the workload are admins and the agent is that person's delegate. */
const RULES = {
  'POST /agentic-dispatch/message': [H, W, A],
  'GET /agentic-dispatch/loops': [H, W, A],
  'GET /agentic-dispatch/loops/:id': [H, W, A],
  'GET /agentic-dispatch/loops/:id/trajectory': [H, W, A],
  'POST /agentic-dispatch/loops/:id/signal': [H, W, A],
  'POST /agentic-dispatch/loops/:id/approval': [H],
  'GET /agentic-dispatch/approvals': [H],
  'GET /agentic-dispatch/workflows': [H, W, A],
  'POST /agentic-dispatch/workflows/:id/runs': [H, W, A],
  'GET /agentic-dispatch/runs/:id': [H, W, A],
  'GET /agentic-dispatch/activity': [H, W, A],
  'GET /agentic-dispatch/commands': [H, W, A],
  'GET /agentic-dispatch/health': [H, W, A],
  'GET /agentic-dispatch/debug/state': [H, W],
  'GET /control/whoami': [H, P, W, A],
  'POST /control/token': [H, W, A],
  'GET /control/revocations': [H, W],
  'POST /control/revocations': [H, W],
  'DELETE /control/revocations/:class/:id': [H, W],
  'POST /control/subjects': [H, W],
  'DELETE /control/subjects/:id': [H, W],
  'POST /control/subjects/resolve': [H, W],
  'GET /control/partners': [H, W],
  'GET /control/audit': [H, W],
  'GET /control/audit/content': [H, W],
  'POST /control/audit/verify': [H, W],
  'GET /control/dead-letters': [H, W],
  'GET /control/dead-letters/:id': [H, W],
  'POST /control/dead-letters/:id/retry': [H, W],
  'GET /control/reviews': [H, W],
  'POST /control/reviews/:id': [H, W],
  'GET /control/subjects/:subject/consents': [H, W],
  'POST /control/subjects/:subject/consents': [H, W],
  'DELETE /control/subjects/:subject/consents/:id': [H, W],
  'POST /control/subjects/:subject/requests/:id': [H, W],
  'POST /v1/chat/completions': [H, W, A],
  'GET /v1/models': [H, W, A],
  'GET /v1/models/:id': [H, W, A],
  'POST /a2a/jsonrpc': [P],
  'POST /a2a/rest/:name': [P],
  'GET /a2a/rest/tasks': [P],
  'GET /a2a/rest/tasks/:name': [P],
  'POST /a2a/rest/tasks/:name': [P],
  'GET /a2a/rest/extendedAgentCard': [P],
  'GET /a2a/withdrawals': [P],
  ...Object.fromEntries(
    ['help', 'status', 'loops', 'trajectory', 'cancel', 'pause', 'resume', 'new', 'workflow'].map((name) => [
      `/${name}`,
      [H, W, A],
    ]),
  ),
  ...Object.fromEntries(['approvals', 'approve', 'reject', 'modify', 'consent'].map((name) => [`/${name}`, [H]])),
};

test('every route and command has a rule here', () => {
  const under = (prefix, routes) => Object.keys(routes).map((name) => name.replace(' ', ` ${prefix}`));
  const all = [
    ...under('/agentic-dispatch', dispatchRoutes),
    ...under('/control', controlRoutes),
    ...under('/v1', openAiRoutes),
    ...under('/a2a', a2aRoutes),
    ...[...builtInCommands.keys()].map((name) => `/${name}`),
  ];
  expect(Object.keys(RULES).sort()).toEqual(all.sort());
});

test.each(Object.entries(RULES))('%s is for %j alone', async (name, classes) => {
  async function attempt(token) {
    if (name.startsWith('/')) return (await ask(token, name)).code;
    if (name.endsWith('/token'))
      return (await exchange(token, { agent: 'a', scope: 'read', purpose: 'shipping' })).body.code;
    const route = name.replace(':class', 'human').replace(/:\w+/g, 'nobody');
    const { body } = await api(token, route, name.startsWith('POST') ? {} : undefined);
    return body.code ?? body.error?.code;
  }
  const tokens = { [H]: human(), [P]: partner(), [W]: workload(), [A]: delegated(human()), nobody: '' };
  const codes = await Promise.all(Object.values(tokens).map(async (token) => attempt(await token)));
  const refusals = Object.keys(tokens).map((kind, index) => [
    kind,
    ['permission_denied', 'unauthenticated'].find((code) => code === codes[index]),
  ]);
  const expected = (kind) =>
    classes.includes(kind) ? undefined : kind === 'nobody' ? 'unauthenticated' : 'permission_denied';
  expect(refusals).toEqual(Object.keys(tokens).map((kind) => [kind, expected(kind)]));
});

test.each([
  ['partner', 'assertion', () => partner()],
  ['partner', 'api_key', () => API_KEY],
  ['partner', 'certificate', () => pinned],
  ['workload', 'jwt', () => workload()],
  ['workload', 'certificate', () => authority.issue('DNS:a.example,URI:spiffe://acme/billing')],
])('a %s proves itself by %s', async (kind, by, make) => {
  const { body } = await api(await make(), 'GET /control/whoami');
  expect(body).toMatchObject({ acting_as: kind, id: kind === 'partner' ? 'globex' : 'billing', proof: { by } });
});

const secret = () => readFileSync(join(mesh.dataDir, 'secrets/token-secret'));
const asSecret = (key) => ({ alg: 'HS256', kid: key.kid, privateKey: Buffer.from(JSON.stringify(key.public)) });
const retyped = (token, typ) =>
  token.replace(/^[^.]*/, Buffer.from(JSON.stringify({ alg: 'HS256', typ })).toString('base64url'));

test.each([
  ['expired', () => human({ exp: now() - 1 })],
  ['expired', () => workload({ exp: now() - 1 })],
  ['expired', () => partner({ exp: now() - 1 })],
  ['expired', () => OLD_API_KEY],
  [
    'expired',
    async () =>
      signed(
        { alg: 'HS256', privateKey: secret() },
        { ...decodeJwt(await delegated(human())), exp: now() - 1 },
        { typ: 'parley-agent+jwt' },
      ),
  ],
  ['wrong_audience', () => human({ aud: 'other' })],
  ['wrong_audience', () => human({ aud: ['parley', 'other'], azp: 'other' })],
  ['wrong_audience', () => workload({ aud: CLUSTER })],
  ['wrong_audience', () => partner({ aud: globex.did })],
  ['wrong_issuer', () => human({ iss: 'https://login.example' })],
  ['wrong_issuer', () => partner({ iss: foreignOrg('x').did })],
  ['wrong_issuer', () => authority.issue('URI:spiffe://acme/billing', { selfSigned: true })],
  [
    'wrong_algorithm',
    () => new UnsecuredJWT({ iss: oidc.issuer, aud: 'parley', sub: 'boss', exp: now() + 60 }).encode(),
  ],
  ['wrong_algorithm', () => human({}, asSecret(oidc.key))],
  ['wrong_algorithm', () => workload({}, asSecret(cluster))],
  ['bad_signature', () => human({}, cluster)],
  ['bad_signature', () => workload({}, oidc.key)],
  ['bad_signature', async () => retyped(await delegated(human()), 'parley-user+jwt')],
  ['wrong_class', () => partner({}, { typ: 'parley-envelope+jws' })],
  ['wrong_class', () => human({ events: {} })],
  ['too_long_lived', () => workload({ exp: now() + 7200 })],
  ['too_long_lived', () => partner({ iat: now() + 7000, exp: now() + 7200 })],
  ['unknown_subject', () => workload({ sub: 'stranger' })],
  ['unknown_subject', () => 'parley_guess'],
  ['unknown_subject', () => authority.issue('DNS:other.example')],
  ['replayed', () => partner().then((token) => api(token, 'GET /control/whoami').then(() => token))],
  ['malformed', () => 'not.a.token'],
])('%s (%#) is refused and audited', async (reason, make) => {
  const [proof, before] = [await make(), await audited('auth.refused', reason)];
  expect(await api(proof, 'GET /control/whoami')).toMatchObject({ status: 401, body: { code: 'unauthenticated' } });
  expect(await audited('auth.refused', reason)).toBe(before + 1);
});

test("a workload has its roles and no user's name, and nobody can say who they are", async () => {
  expect((await api(await workload({ sub: 'plain' }), 'GET /control/revocations')).status).toBe(403);
  expect(await ask(await delegated(workload({ sub: 'plain' })), '/loops')).toMatchObject({ code: 'permission_denied' });
  const principal = {
    class: 'human',
    id: 'boss',
    chain: [],
    proof: { by: 'oidc', tokens: [], expires_at: new Date(), roles: ['admin'] },
  };
  expect(await ask(await human({ sub: 'ana', groups: [] }), '/approvals', { principal })).toMatchObject({
    code: 'permission_denied',
  });
  expect(await client.user().ask('/approvals', { principal })).toMatchObject({ code: 'permission_denied' });
});

test('each hop narrows, and the chain reaches tools, the partner and the audit log', async () => {
  const boss = await human();
  const first = await delegated(boss, { expires_in: 86_400 });
  const second = (await exchange(first, { actor_token: await workload(), scope: 'read delegate globex__quote' })).body
    .access_token;
  expect(decodeJwt(second)).toMatchObject({
    sub: 'boss',
    exp: decodeJwt(boss).exp,
    purpose: 'shipping',
    act: { sub: 'billing', act: { sub: 'helper' } },
  });
  for (const wider of [{ scope: 'write' }, { scope: 're*' }, { scope: '*' }, { purpose: 'marketing' }]) {
    expect(await exchange(second, { agent: 'x', ...wider })).toMatchObject({
      status: 400,
      body: { error: 'invalid_scope' },
    });
  }
  expect(await audited('permission.denied', 'scope_widened')).toBe(4);
  const brief = await workload({ exp: now() + 30 });
  expect(decodeJwt((await exchange(first, { actor_token: brief })).body.access_token).exp).toBe(decodeJwt(brief).exp);
  expect((await exchange(first, { actor_token: boss })).body.code).toBe('permission_denied');

  const task = promptFor(mesh.model, calling(['read'], ['write']));
  const answer = await ask(second, promptFor(mesh.model, calling(['delegate', { agent: 'clerk', task }])));
  expect(answer.content).toMatch(/^read \| Tool error: there is no tool called write/);
  const chain = [
    { class: 'agent', id: 'helper' },
    { class: 'workload', id: 'billing' },
    { class: 'agent', id: 'general' },
  ];
  expect(runs.at(-1)).toMatchObject({ purpose: 'shipping', principal: { id: 'boss', chain } });
  expect(Date.parse(runs.at(-1).deadline)).toBeLessThanOrEqual(decodeJwt(second).exp * 1000);

  await api(second, 'POST /agentic-dispatch/message', {
    content: promptFor(mesh.model, calling(['globex__quote', { ref: 1 }])),
  });
  const sent = await client.first('exchange.sent.*.request.*');
  expect(sent.chain.map((link) => link.class)).toEqual(['human', 'agent', 'workload', 'agent']);
  const records = JSON.parse(
    (await mesh.parley(['audit', 'query', '--actor', 'helper', '--type', 'request.sent', '--json'])).stdout,
  );
  expect(records).toMatchObject([{ actor: { id: 'boss', chain }, partner: 'globex' }]);

  // What waits in the outbox for the partner, who is away, is withdrawn with the token that it rests on.
  expect((await mesh.parley(['revoke', 'token', '-'], { input: first })).code).toBe(0);
  expect(await client.first('audit.event.>', ({ type }) => type === 'release.withdrawn')).toMatchObject({
    code: 'revoked',
  });
  expect((await api(second, 'GET /control/whoami')).status).toBe(401);
  expect((await api(boss, 'GET /control/whoami')).status).toBe(200);
});

test("a delegate sees its own loops and not its subject's, and is held to its purpose", async () => {
  const ana = await human({ sub: 'ana', groups: [] });
  const agent = (
    await mesh.parley(['delegate', '--agent', 'helper', '--tools', 'read,globex__*', '--purpose', 'marketing'], {
      input: ana,
    })
  ).stdout.trim();
  const [hers, its] = [await ask(ana, 'private'), await ask(agent, promptFor(mesh.model, calling(['globex__quote'])))];
  expect(its.content).toMatch('[purpose_not_allowed]');
  const statusOf = async (token, { in_reply_to }) =>
    (await api(token, `GET /agentic-dispatch/loops/${in_reply_to}`)).status;
  expect([await statusOf(agent, hers), await statusOf(agent, its), await statusOf(ana, its)]).toEqual([404, 200, 200]);
  expect(await ask(agent, 'go on', { reply_to: hers.in_reply_to })).toMatchObject({ code: 'loop_not_found' });
});

test.each(['human', 'agent', 'token'])(
  'revoking the %s in a chain stops a running loop before its next call',
  async (kind) => {
    const [user, agent, prompt] = [unique(), unique(), unique()];
    const subject = await human({ sub: user });
    const token = await delegated(subject, { agent });
    const finish = mesh.model.hold(prompt);
    const [before, answer] = [runs.length, ask(token, prompt)];
    await until(() => mesh.model.callsFor(prompt).length);

    const id = { human: user, agent, token: decodeJwt(subject).jti }[kind];
    await api(await workload(), 'POST /control/revocations', { class: kind, id });
    finish(calling(['read']));
    expect([(await answer).code, runs.length]).toEqual(['revoked', before]);
    expect((await api(token, 'GET /control/whoami')).status).toBe(401);
    await client.first('audit.event.>', ({ code, actor }) => code === 'revoked' && actor.id === user);

    const lifted = await api(await human(), `DELETE /control/revocations/${kind}/${id}`);
    expect([lifted.status, (await api(token, 'GET /control/whoami')).status]).toEqual(
      kind === 'token' ? [400, 401] : [200, 200],
    );
  },
);

test('a revoked person is refused on a chat channel too, and a delegation that runs out ends its loop', async () => {
  const user = client.user();
  await mesh.parley(['revoke', 'human', user.user_id]);
  expect(await user.ask('hello')).toMatchObject({ code: 'revoked' });
  expect((await mesh.parley(['revocations'])).stdout).toMatch(user.user_id);
  await client.publish('user.signal.any', { type: 'cancel', loop_id: 'any', user_id: user.user_id });
  await client.first('audit.event.>', ({ code, actor }) => code === 'revoked' && actor.class === 'workload');

  const prompt = unique();
  mesh.model.hold(prompt);
  expect(await ask(await delegated(human(), { expires_in: 3 }), prompt)).toMatchObject({ code: 'delegation_expired' });
});

test('a credential is revoked by its own text, which is not stored', async () => {
  const [jwt, { fingerprint256 }] = [await human(), new X509Certificate(readFileSync(pinned.cert_file))];
  const revoke = async (id) => api(await human(), 'POST /control/revocations', { class: 'token', id });
  for (const [proof, id] of [
    [jwt, `Bearer ${jwt}`],
    [API_KEY, API_KEY],
    [pinned, `sha256 Fingerprint=${fingerprint256}`],
  ]) {
    await revoke(id);
    expect((await api(proof, 'GET /control/whoami')).status).toBe(401);
  }
  expect((await revoke(jwt.slice(0, -400))).body.code).toBe('invalid_message');
  const log = JSON.stringify(await client.stored('audit.event.>'));
  expect([log.includes(jwt), log.includes(API_KEY)]).toEqual([false, false]);
});

test("an issuer's key file that cannot be read is the server's fault, and its path is not told", async () => {
  writeFileSync(jwks_file, '');
  const { status, body } = await api(await workload(), 'GET /control/whoami');
  expect([status, JSON.stringify(body).includes(mesh.file)]).toEqual([503, false]);
});
