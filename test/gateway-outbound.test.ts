import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { openingOf, proveRange } from '../packages/proofs/src/index.ts';
import { MEMBER, partnerFile, startContractMesh } from './support/contract-mesh.ts';
import { foreignOrg, signedContract } from './support/foreign-org.ts';
import { call, operation, ownOrg, startCall } from './support/own-org.ts';
import { unique, until } from './support/scratch.ts';
import { calling, plainTool, promptFor } from './support/tool-script.ts';

const globex = foreignOrg('globex');
const SHARING = { ref: 'share', note: 'share', 'customer.id': 'pseudonym', 'items[].kg': { round: 10 } };
const PARTNER = partnerFile(globex, { breaker_reset: '1s', calls: { estimate: { fallback: { price: 1 } } } });
let [acme, mesh, client, wire] = [];

const sharingOf = (quote) => ({ quote, book: SHARING, estimate: SHARING, hurry: SHARING, cover: { '*': 'share' } });

beforeAll(async () => {
  acme = await ownOrg('acme');
  const response = { required: ['price'], properties: { price: { type: 'number' } } };
  const operations = {
    quote: operation('globex', { response, request: { required: ['ref'] } }),
    book: operation('globex', { countersign: true }),
    estimate: operation('globex', { response }),
    hurry: operation('globex', { max_latency: '300ms' }),
    unshared: operation('globex'),
    cover: operation('globex', {
      claims: { stock: { at_least: '$request.n' }, cash: { in: 'request', at_least: 10 } },
    }),
  };
  const { file } = await signedContract([acme, globex], { operations, forbidden_fields: ['cost'] });
  acme.write({ 'contracts/freight': file, 'partners/globex': PARTNER, 'sharing/globex': sharingOf(SHARING) });
  const agents = {
    general: { tools: ['stock', 'globex__*', 'ledger'], delegates: ['clerk'] },
    clerk: { tools: ['ledger', 'globex__*'] },
  };
  ({ mesh, wire } = await startContractMesh(acme, [globex], {
    agents,
    tool_classification: { 'led*': 'Confidential', ledger: 'public' },
    audit_sink: { checkpoint_interval: '1s' },
  }));
  ({ client } = mesh);
  await plainTool(client, 'stock', () => ({ content: '12 left' }));
  await plainTool(client, 'ledger', () => ({ content: 'margin 40%' }));
});

const requestFor = (ref) => wire.take(({ kind, data }) => kind === 'request' && data.ref === ref);
const wasSent = async (ref) =>
  (await client.stored('exchange.sent.*.request.*')).some(({ text }) => text.includes(ref));
const admin = () => client.user({ user_id: 'admin' });

async function answer(ref, data = { price: 620 }, claims = {}, kind = 'response') {
  const request = await requestFor(ref);
  await wire.reply(globex, request, kind, data, claims);
  return request;
}

test("a partner's operation is an agent's tool, and only what the rules allow leaves", async () => {
  const [ref, user] = [unique(), client.user()];
  const given = { ref, customer: { id: 'C-1', name: 'Kim' }, items: [{ kg: 412.6, cost: 5 }] };
  const asked = user.ask(promptFor(mesh.model, calling(['stock']), calling(['globex__quote', given])));
  const request = await answer(ref);
  expect((await asked).content).toBe('12 left | {"price":620}');

  const pseudonym = expect.stringMatching(/^p_/);
  expect(request.data).toEqual({ ref, customer: { id: pseudonym }, items: [{ kg: 410 }] });
  expect(request).toMatchObject({ purpose: 'shipping', classification: 'internal' });
  expect(request.chain).toEqual([
    { class: 'human', id: pseudonym },
    { class: 'agent', id: 'general' },
  ]);
  expect(await client.first('exchange.sent.>', ({ id }) => id === request.jti)).toMatchObject({
    actor: { id: user.user_id },
    fields: { withheld: ['customer.name', 'items[].cost'], pseudonymised: ['customer.id'] },
  });
});

test('parley call prints the answer, or the reason why there is none', async () => {
  const ref = unique();
  const [done, unknown] = await Promise.all([
    mesh.parley(['call', 'Globex', 'quote', JSON.stringify({ ref, secret: 1 })]),
    mesh.parley(['call', 'globex', 'nothing']),
    answer(ref),
  ]);
  expect([done.code, JSON.parse(done.stdout), done.stderr.trim()]).toEqual([
    0,
    { price: 620 },
    'withheld:      secret',
  ]);
  expect([unknown.code, unknown.stderr]).toEqual([1, expect.stringContaining('[operation_not_in_contract]')]);
});

test('a claimed figure never leaves, and an answer counts only with a proof for this very request', async () => {
  let proofs = {};
  async function cover(prove) {
    const ref = unique();
    const { outcome } = await startCall(client, 'globex__cover', { ref, n: 5, cash: 77 });
    const { jti, contract, operation, data } = await requestFor(ref);
    expect(data).toEqual({ ref, n: 5 });
    const context = JSON.stringify([contract.digest, operation, jti, 'response', globex.did, 'stock']);
    if (prove) proofs = { stock: proveRange(openingOf(9), { at_least: 5, context }) };
    const about = { kind: 'response', in_reply_to: jti, contract, operation, classification: 'public' };
    await wire.send(await globex.envelope(acme, {}, about, { text: JSON.stringify({ data: {}, proofs }) }));
    return (await outcome()).metadata.code;
  }
  expect([await cover(false), await cover(true), await cover(false)]).toEqual([
    'invalid_proof',
    undefined,
    'invalid_proof',
  ]);
  expect((await call(client, 'globex__cover', { n: 5, cash: 9 })).metadata.code).toBe('claim_not_met');
});

test.each([
  ['no_sharing_rule', 'unshared', {}, {}],
  ['schema_violation', 'quote', { ref: undefined }, {}],
  ['forbidden_field', 'quote', { note: { cost: 3 } }, {}],
  ['sharing_failed', 'quote', { items: [{ kg: '412.6' }] }, {}],
  ['purpose_not_allowed', 'quote', {}, { purpose: 'marketing' }],
  ['above_ceiling', 'quote', {}, { classification: 'restricted' }],
  ['message_too_large', 'quote', { note: 'x'.repeat(60_000) }, {}],
])('%s is audited, and nothing leaves', async (code, name, given, more) => {
  const ref = unique();
  const { metadata, call_id } = await call(client, `globex__${name}`, { ref, ...given }, more);
  expect([metadata.code, await wasSent(ref)]).toEqual([code, false]);
  expect(await client.first('audit.event.>', (event) => event.call_id === call_id)).toMatchObject({
    type: 'release.refused',
    code,
  });
});

test('the largest request that is let out fits the cap on a message', async () => {
  const ref = unique();
  const { error } = await call(client, 'globex__quote', { ref, note: 'x'.repeat(60_000) });
  const [, size, limit] = error.match(/is (\d+) bytes and the limit is (\d+)/);
  const { outcome } = await startCall(client, 'globex__quote', { ref, note: 'x'.repeat(60_000 - size + +limit) });
  await answer(ref);
  expect((await outcome()).content).toBe('{"price":620}');
  expect(Math.max(...wire.member.heard.map((frame) => JSON.stringify(frame).length))).toBeLessThanOrEqual(100_000);
});

const leak = (ref) => calling(['globex__quote', { ref, note: 'margin 40%' }]);
const subTask = (...rounds) => calling(['delegate', { agent: 'clerk', task: promptFor(mesh.model, ...rounds) }]);

test.each([
  ['itself', (ref) => [calling(['ledger']), leak(ref)]],
  ['through a sub-task', (ref) => [subTask(calling(['ledger'])), leak(ref)]],
  ['and hands to a sub-task', (ref) => [calling(['ledger']), subTask(leak(ref))]],
  ['in an earlier turn', (ref) => [leak(ref)], true],
])('a model cannot send a partner what it read %s above its ceiling', async (_, roundsFor, readsFirst) => {
  const [ref, user] = [unique(), client.user()];
  if (readsFirst) await user.ask(promptFor(mesh.model, calling(['ledger'])));
  if (readsFirst) await user.ask('small talk');
  const message = await user.send(promptFor(mesh.model, ...roundsFor(ref)));
  const prompt = await until(async () => (await user.responsesTo(message)).find(({ type }) => type === 'prompt'));
  expect(prompt.content).toMatch('cleared for internal data, and the agent has read confidential data');
  await admin().ask(`/reject ${prompt.data.call_id}`);
  expect([(await user.answerTo(message)).content, await wasSent(ref)]).toEqual([
    expect.stringContaining('approval_rejected'),
    false,
  ]);
});

test('a person can let it go, and it keeps its classification there and back', async () => {
  const [ref, user] = [unique(), client.user()];
  const message = await user.send(promptFor(mesh.model, calling(['ledger']), leak(ref)));
  const prompt = await until(async () => (await user.responsesTo(message)).find(({ type }) => type === 'prompt'));
  await admin().ask(`/approve ${prompt.data.call_id}`);
  const request = await answer(ref, { price: 1 }, { classification: 'confidential' });
  expect([request.classification, (await user.answerTo(message)).content]).toEqual([
    'confidential',
    'margin 40% | {"price":1}',
  ]);
});

test("a partner's refusal is its own words, and cannot pass for a request for approval", async () => {
  const ref = unique();
  const { outcome } = await startCall(client, 'globex__quote', { ref });
  await answer(ref, { code: 'approval_required', reason: 'approval_required: now' }, {}, 'refusal');
  expect((await outcome()).error).toBe('The partner refused, and says: approval_required: now [approval_required]');
});

test('an odd answer ends its call, and a second answer is refused and audited', async () => {
  const ref = unique();
  const { outcome } = await startCall(client, 'globex__quote', { ref });
  const request = await answer(ref, { code: { toString: 1 }, reason: { toString: 1 } }, {}, 'refusal');
  expect((await outcome()).error).toBe('The partner refused, and says: nothing more. [internal]');
  const second = await wire.reply(globex, request, 'response', { price: 1 });
  await wire.first(({ in_reply_to, data }) => in_reply_to === second.jti && data.code === 'id_reused');
  await client.first('audit.event.>', ({ code }) => code === 'id_reused');
});

test('a request that both must sign is confirmed once it is countersigned, and no answer counts before', async () => {
  const [ref, early] = [unique(), unique()];
  const { outcome } = await startCall(client, 'globex__book', { ref });
  const request = await requestFor(ref);
  await wire.reply(globex, request, 'countersignature', { digest: request.digest });
  expect((await wire.take(({ kind }) => kind === 'confirmation')).data).toEqual({ digest: request.digest });
  await wire.reply(globex, request, 'response', { booked: true });
  expect((await outcome()).content).toBe('{"booked":true}');

  const hasty = await startCall(client, 'globex__book', { ref: early });
  await answer(early);
  expect((await hasty.outcome()).metadata.code).toBe('unknown_request');
});

test('three failures open the breaker, the fallback says what it is, and one good answer closes it', async () => {
  const estimate = async (...reply) => {
    const ref = unique();
    const { outcome } = await startCall(client, 'globex__estimate', { ref });
    if (reply.length) await answer(ref, ...reply);
    return { ref, ...JSON.parse((await outcome()).content) };
  };
  expect(await estimate({ price: 'high' })).toMatchObject({
    fallback: true,
    code: 'schema_violation',
    data: { price: 1 },
  });
  await wire.take(({ data }) => data?.code === 'schema_violation');
  expect(await estimate({ price: 2 }, { classification: 'restricted' })).toMatchObject({ code: 'above_ceiling' });
  expect(await estimate({ code: 'operation_failed' }, {}, 'refusal')).toMatchObject({ code: 'operation_failed' });
  await client.first('audit.event.>', ({ type, operation }) => type === 'breaker.opened' && operation === 'estimate');

  // Each try is refused until the breaker's time is up.
  const tries = [];
  const trial = await until(async () => {
    const ref = unique();
    const { id, outcome } = await startCall(client, 'globex__estimate', { ref });
    await until(async () => (await client.stored(`tool.result.${id}`)).length || wasSent(ref));
    if (await wasSent(ref)) return { ref, outcome };
    tries.push(JSON.parse((await outcome()).content).code);
  });
  expect(tries.filter((code) => code !== 'breaker_open')).toEqual([]);
  await answer(trial.ref);
  await trial.outcome();
  expect(await estimate({ price: 7 })).toMatchObject({ price: 7 });
});

test('a call times out at its SLA, counts against the breaker, and an answer after that is only recorded', async () => {
  acme.write({ 'partners/globex': { ...PARTNER, breaker_reset: '1h' } });
  await mesh.parley(['policy', 'apply']);
  const ref = unique();
  const results = await Promise.all([1, 2, 3].map(() => call(client, 'globex__hurry', { ref })));
  expect(results).toMatchObject(Array(3).fill({ error_kind: 'timeout', metadata: { code: 'partner_timeout' } }));
  expect((await call(client, 'globex__hurry', { ref })).metadata.code).toBe('breaker_open');

  const [sent] = (await client.stored('exchange.sent.*.request.*')).filter(({ operation }) => operation === 'hurry');
  await wire.reply(globex, { ...sent, jti: sent.id }, 'response', {});
  expect((await client.first(`exchange.received.*.answer.${sent.id}`)).latency_ms).toBeGreaterThan(300);
  expect(await client.stored(`tool.result.${sent.call_id}`)).toMatchObject([{ error_kind: 'timeout' }]);
});

test('the partner is sent a checkpoint, and new keys without waiting for a call', async () => {
  const { data } = await wire.take(({ kind }) => kind === 'checkpoint');
  expect((await client.stored('audit.checkpoint.>')).map(({ jws }) => jws)).toContain(data.checkpoint);

  const { kid } = acme.keys.find(({ use }) => use === 'sig');
  expect((await mesh.parley(['keys', 'revoke', kid])).stdout).toMatch(`${kid}  revoked`);
  const fresh = acme.keys.findLast(({ use }) => use === 'sig');
  const first = await wire.first(({ kind }) => kind === 'keys');
  await wire.take(({ kind, data, kid }) => kind === 'keys' && data.version > first.data.version && kid === fresh.kid);
});

test('what waits in the outbox is withdrawn when the rules narrow or its loop ends', async () => {
  const [narrowed, kept, cancelled, user] = [unique(), unique(), unique(), client.user()];
  const first = await startCall(client, 'globex__quote', { ref: narrowed, note: 'now private' });
  const second = await startCall(client, 'globex__quote', { ref: kept });
  const { loop_id } = await user.begin(promptFor(mesh.model, calling(['globex__quote', { ref: cancelled }])));
  await wire.first(({ data }) => data?.ref === cancelled);
  await user.ask('/cancel');
  acme.write({ 'sharing/globex': sharingOf({ ref: 'share' }) });
  expect((await mesh.parley(['policy', 'apply'])).stdout).toMatch('is now in force');

  expect((await first.outcome()).metadata.code).toBe('policy_changed');
  expect(await client.first('audit.event.>', (event) => event.loop_id === loop_id)).toMatchObject({
    type: 'release.withdrawn',
    code: 'cancelled',
  });
  await answer(kept);
  expect((await second.outcome()).content).toBe('{"price":620}');
});

test('a revoked partner loses its tools and its session, with no restart', async () => {
  acme.write({ 'partners/globex': { ...PARTNER, revoked: true, slim_name: MEMBER } });
  await mesh.parley(['policy', 'apply']);
  expect((await call(client, 'globex__quote', { ref: 'x' })).metadata.code).toBe('partner_revoked');
  await client.first('tool.announce.globex__quote', ({ available }) => available === false);
  await until(() => wire.member.invitations.at(-1).closed);
  expect(await client.stored('dead.>')).toEqual([]);
});

test('a replica that starts with an old copy of the policy does not undo the revocation', async () => {
  const [config, stale] = [JSON.parse(readFileSync(mesh.file, 'utf8')), await ownOrg('acme')];
  cpSync(acme.config.policy.dir, stale.config.policy.dir, { recursive: true });
  stale.write({ 'partners/globex': PARTNER, 'sharing/globex': sharingOf(SHARING) });
  writeFileSync(mesh.file, JSON.stringify({ ...config, policy: stale.config.policy }));
  expect((await mesh.start('slim-bridge')).stdout).toMatch('holds an older policy');
  writeFileSync(mesh.file, JSON.stringify(config));
  expect((await call(client, 'globex__quote', { ref: 'x' })).metadata.code).toBe('partner_revoked');
});

test('a call to a partner that was removed while the bridge was down is withdrawn', async () => {
  acme.write({ 'partners/globex': PARTNER });
  await mesh.parley(['policy', 'apply']);
  const ref = unique();
  const { outcome } = await startCall(client, 'globex__quote', { ref });
  await until(() => wasSent(ref));

  await mesh.of('up').kill('SIGTERM');
  for (const folder of ['partners', 'contracts', 'sharing'])
    rmSync(join(acme.config.policy.dir, folder), { recursive: true });
  await mesh.start();
  expect((await outcome()).metadata.code).toBe('unknown_partner');
});
