import { beforeAll, expect, test } from 'vitest';
import { partnerFile, startContractMesh } from './support/contract-mesh.ts';
import { claimsOf, digestOf, foreignOrg, newKey, signedContract } from './support/foreign-org.ts';
import { operation, ownOrg } from './support/own-org.ts';
import { unique, until } from './support/scratch.ts';
import { calling, plainTool, thisTurn, toolResults } from './support/tool-script.ts';

const orgs = ['globex', 'shady', 'ousted', 'hasty', 'stranger', 'restless', 'noisy'].map(foreignOrg);
const [globex, shady, ousted, hasty, stranger, restless, noisy] = orgs;
const refs = new Map();
let [acme, mesh, client, wire, runs] = [];

const request = {
  required: ['order'],
  properties: { order: { type: 'string' }, due: { type: 'string', format: 'date' } },
};
const operations = {
  track: operation('acme', { request }),
  advise: operation('acme', { tools: ['stock', 'ledger'], response: { required: ['advice'] } }),
  order: operation('acme', { countersign: true }),
  closed: operation('acme'),
  cover: operation('acme', { claims: { cost: { at_most: '$request.most' } } }),
  vouch: operation('acme', { claims: { cash: { in: 'request', at_least: 1 } } }),
  unshared: operation('acme'),
  secret: operation('acme'),
};
const served = {
  track: { tool: 'track' },
  order: { tool: 'track' },
  cover: { tool: 'track' },
  vouch: { tool: 'track' },
  advise: { agent: 'adviser' },
  unshared: { tool: 'track' },
  secret: { tool: 'ledger' },
};

beforeAll(async () => {
  acme = await ownOrg('acme');
  const contract = async (org, name, terms = {}) => {
    const { file, ref } = await signedContract([acme, org], { operations, forbidden_fields: ['ssn'], ...terms });
    refs.set(name, ref);
    acme.write({ [`contracts/${name}`]: file });
  };
  const standing = {
    shady: { trust: 'untrusted' },
    ousted: { revoked: true },
    hasty: { rate_limit_per_minute: 2 },
    noisy: { rate_limit_per_minute: 5 },
  };
  for (const org of orgs.filter((each) => each !== stranger)) {
    await contract(org, org.id, { version: '3.0.0' });
    const sharing = {
      track: { state: 'share', driver: 'pseudonym' },
      order: { state: 'share' },
      advise: { advice: 'share' },
      secret: { '*': 'share' },
      cover: { '*': 'share' },
      vouch: { '*': 'share' },
    };
    acme.write({
      [`partners/${org.id}`]: partnerFile(org, { operations: served, ...standing[org.id] }),
      [`sharing/${org.id}`]: sharing,
    });
  }
  await contract(globex, 'previous', { version: '2.4.0', operations: { ...operations, cover: operation('acme') } });
  await contract(globex, 'ancient', { version: '1.0.0' });
  await contract(globex, 'ended', { version: '2.0.0', expires: '2021-01-01' });
  await contract(globex, 'future', { version: '4.0.0', effective: '2098-01-01' });

  ({ mesh, wire } = await startContractMesh(acme, orgs, { agents: { adviser: { tools: ['*'] } } }));
  ({ client } = mesh);
  const track = ({ arguments: given }) =>
    given.order === 'broken'
      ? { error: 'password is hunter2' }
      : { content: JSON.stringify({ state: 'on its way', driver: 'Kim', cost: 9 }) };
  runs = await plainTool(client, 'track', track);
  await plainTool(client, 'stock', () => ({ content: '12 left' }));
  await plainTool(client, 'ledger', () => ({ content: 'margin 40%' }), { classification: 'confidential' });
  await plainTool(client, 'wipe', () => ({ content: 'wiped' }));
});

const asking = (org, data = { order: 'A-1' }, claims = {}, options = {}) =>
  org.envelope(
    acme,
    data,
    {
      kind: 'request',
      contract: refs.get(org.id),
      operation: 'track',
      purpose: 'shipping',
      classification: 'public',
      ...claims,
    },
    options,
  );
const workCount = async () =>
  (await client.stored('tool.execute.>')).length + (await client.stored('agent.task.>')).length;
const receipts = async (jws) =>
  (await wire.heard()).filter(({ received }) => received?.some(({ id }) => id === claimsOf(jws).jti)).length;

test('a tool serves a request, and its answer is filtered, signed and encrypted to the partner alone', async () => {
  const jws = await asking(globex, { order: 'A-17' }, { chain: [{ class: 'human', id: 'admin' }] });
  const answer = await wire.ask(jws);
  expect(answer).toMatchObject({
    kind: 'response',
    iss: acme.did,
    contract: refs.get('globex'),
    classification: 'internal',
  });
  expect(answer.data).toEqual({ state: 'on its way', driver: expect.stringMatching(/^p_[0-9a-f]{32}$/) });
  expect(runs.at(-1)).toMatchObject({
    arguments: { order: 'A-17' },
    purpose: 'shipping',
    principal: { class: 'partner', id: 'globex', chain: [{ class: 'human', id: 'globex/admin' }] },
  });
  expect(JSON.stringify([wire.member.heard, claimsOf(answer.jws)])).not.toMatch('on its way');
  await until(() => receipts(jws));

  const again = await wire.ask(await asking(globex, undefined, { contract: refs.get('previous') }));
  const other = await wire.ask(await asking(restless));
  expect(again.data.driver).toBe(answer.data.driver);
  expect(other.data.driver).not.toBe(answer.data.driver);
});

test('a claimed figure is kept back under a version of the contract that has no claim', async () => {
  const { data } = await wire.ask(await asking(globex, {}, { operation: 'cover', contract: refs.get('previous') }));
  expect(data).toEqual({ state: 'on its way', driver: 'Kim' });
});

test.each([
  ['cover', { most: 9 }, { state: 'on its way', driver: 'Kim' }],
  ['cover', { most: 8.9 }, expect.objectContaining({ code: 'claim_not_met' })],
  ['cover', {}, expect.objectContaining({ code: 'schema_violation' })],
  ['vouch', { cash: 5 }, expect.objectContaining({ code: 'invalid_proof' })],
])('%s, which has a claim, answers %j', async (operation, data, answer) => {
  expect((await wire.ask(await asking(globex, data, { operation }))).data).toEqual(answer);
});

test('an answer is sent again until its receipt comes', async () => {
  const jws = await asking(globex);
  await wire.send(jws);
  const copies = async () => (await wire.heard()).filter(({ in_reply_to }) => in_reply_to === claimsOf(jws).jti);
  await until(async () => (await copies()).length > 1);
  expect(new Set((await copies()).map(({ jti, digest }) => jti + digest)).size).toBe(1);
});

const deep = (levels) => (levels ? { a: deep(levels - 1) } : 1);
const hoursAgo = (hours) => Math.floor(Date.now() / 1000) - hours * 3600;

test.each([
  ['untrusted_partner', () => asking(shady)],
  ['partner_revoked', () => asking(ousted)],
  ['wrong_recipient', () => asking(globex, undefined, { aud: hasty.did })],
  ['message_expired', () => asking(globex, undefined, { iat: hoursAgo(2), exp: hoursAgo(1) })],
  ['message_expired', () => asking(globex, undefined, { iat: hoursAgo(8 * 24) })],
  ['message_from_future', () => asking(globex, undefined, { iat: hoursAgo(-1), exp: hoursAgo(-2) })],
  ['unsupported_version', () => asking(globex, undefined, { v: 2 })],
  ['unsupported_version', () => asking(globex, undefined, { kind: 'answer' })],
  ['unsupported_version', () => asking(globex, undefined, { contract: refs.get('ancient') })],
  ['unsupported_version', () => asking(globex, undefined, { contract: refs.get('hasty') })],
  ['unknown_contract', () => asking(globex, undefined, { contract: { ...refs.get('globex'), id: 'other' } })],
  ['contract_expired', () => asking(globex, undefined, { contract: refs.get('ended') })],
  ['contract_not_in_force', () => asking(globex, undefined, { contract: refs.get('future') })],
  ['operation_not_in_contract', () => asking(globex, undefined, { operation: 'constructor' })],
  ['operation_not_allowed', () => asking(globex, undefined, { operation: 'closed' })],
  ['purpose_not_allowed', () => asking(globex, undefined, { purpose: 'marketing' })],
  ['schema_violation', () => asking(globex, { order: 7 })],
  ['schema_violation', () => asking(globex, { order: 'A-1', due: 'soon' })],
  ['schema_violation', () => asking(globex, {}, {}, { text: '{"data":{"order":"A-1","no":12345678901234567890}}' })],
  ['forbidden_field', () => asking(globex, { order: 'A-1', people: [{ S_S_N: '1' }] })],
  ['above_ceiling', () => asking(globex, undefined, { classification: 'confidential' })],
  ['above_ceiling', () => asking(globex, undefined, { operation: 'secret' })],
  ['no_sharing_rule', () => asking(globex, undefined, { operation: 'unshared' })],
  ['message_too_large', () => asking(globex, { order: 'x'.repeat(100_000) })],
  ['message_too_deep', () => asking(globex, { order: 'A-1', more: deep(70) })],
  ['message_too_deep', () => asking(globex, undefined, { chain: Array(17).fill({ class: 'agent', id: 'a' }) })],
  ['invalid_message', () => asking(globex, undefined, { purpose: undefined })],
  ['invalid_message', () => asking(globex, { version: 1, ssn: '1' }, { kind: 'keys' })],
  ['invalid_json', () => asking(globex, {}, {}, { text: 'order A-1' })],
  ['undecryptable', () => asking(globex, undefined, { digest: digestOf('other') })],
  ['unknown_request', () => asking(globex, undefined, { kind: 'response', in_reply_to: 'nothing' })],
  [
    'undecryptable',
    async () => {
      const { jti, content, digest } = claimsOf(await asking(hasty));
      return asking(globex, undefined, { jti, content, digest });
    },
  ],
])('%s (%#) is audited, reaches its sender signed, and starts nothing', async (code, make) => {
  const [before, jws] = [await workCount(), await make()];
  const refusal = await wire.ask(jws);
  expect(refusal).toMatchObject({ kind: 'refusal', data: { code, reason: expect.stringMatching(/\. .+\.$|: .+\.$/) } });
  const entry = await client.first('exchange.received.>', ({ id }) => id === claimsOf(jws).jti);
  expect([entry.code, entry.text, entry.jws]).toEqual([code, undefined, undefined]);
  expect(await workCount()).toBe(before);
});

const part = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

test.each([
  ['unknown_partner', () => asking(stranger)],
  ['bad_signature', () => asking(globex, undefined, {}, { key: newKey('sig'), kid: globex.sig.public.kid })],
  ['bad_signature', async () => (await asking(globex)).replace(/\..*\./, `.${part({ iss: globex.did, jti: 'x' })}.`)],
  ['bad_signature', async () => `${await asking(globex)}${' '.repeat(100_000)}`],
  ['unsupported_algorithm', async () => `${part({ alg: 'none' })}.${(await asking(globex)).split('.')[1]}.`],
  ['key_mismatch', () => asking(hasty, undefined, { iss: globex.did, contract: refs.get('globex') })],
  ['invalid_json', () => 'not an envelope'],
])('%s (%#) is audited, and nobody is answered', async (code, make) => {
  const [before, jws] = [await workCount(), await make()];
  await wire.send(jws);
  const event = await client.first('audit.event.>', ({ details }) => details?.sha256 === digestOf(jws));
  expect(event).toMatchObject({ type: 'gateway.refused', code, actor: { id: 'unproven' } });
  expect(await workCount()).toBe(before);
});

test('a frame for another member is passed over, and an unsigned message is refused', async () => {
  const jws = await asking(globex);
  await wire.send(jws, { to: hasty.did });
  await wire.member.invitations.at(-1).send({ message_id: 'plain', content: 'hello' });
  expect(await wire.member.answerTo('plain')).toMatchObject({ code: 'unsigned_message' });
  await client.first('audit.event.>', ({ code }) => code === 'unsigned_message');
  expect(await client.stored(`exchange.received.*.request.${claimsOf(jws).jti}`)).toEqual([]);
});

test("a failure's own words stay here, in the audit log", async () => {
  const { data, in_reply_to } = await wire.ask(await asking(globex, { order: 'broken' }));
  expect((await mesh.parley(['audit', 'query', '--exchange', in_reply_to, '--content'])).stdout).toMatch(
    /tool.failed.*\n.*hunter2/,
  );
  expect([data.code, data.reason]).toEqual(['operation_failed', expect.not.stringContaining('hunter2')]);
});

test('an operation that both must sign runs only once both have', async () => {
  const jws = await asking(globex, { order: 'big' }, { operation: 'order' });
  const asked = claimsOf(jws);
  expect(await wire.ask(jws)).toMatchObject({ kind: 'countersignature', data: { digest: asked.digest } });
  const ran = () => runs.filter(({ arguments: given }) => given.order === 'big').length;
  await client.settled();
  expect(ran()).toBe(0);
  await wire.reply(globex, asked, 'confirmation', { digest: asked.digest });
  await wire.take(({ kind, in_reply_to }) => kind === 'response' && in_reply_to === asked.jti);
  expect(ran()).toBe(1);

  const other = await asking(globex, { order: 'big' }, { operation: 'order' });
  await wire.ask(other);
  await wire.reply(globex, claimsOf(other), 'confirmation', { digest: asked.digest });
  const refusal = await wire.take(({ kind, in_reply_to }) => kind === 'refusal' && in_reply_to === claimsOf(other).jti);
  expect([refusal.data.code, ran()]).toEqual(['bad_signature', 1]);
});

test("a confirmation that nobody waits for does not take the place of a running request's answer", async () => {
  const data = { question: unique() };
  const finish = mesh.model.hold(JSON.stringify(data));
  const jws = await asking(globex, data, { operation: 'advise' });
  await wire.send(jws);
  await until(() => mesh.model.callsFor(JSON.stringify(data)).length);
  const stray = await wire.reply(globex, claimsOf(jws), 'confirmation', { digest: claimsOf(jws).digest });
  expect((await wire.take(({ in_reply_to }) => in_reply_to === stray.jti)).data.code).toBe('unknown_request');
  finish('{"advice": "wait"}');
  expect((await wire.take(({ in_reply_to }) => in_reply_to === claimsOf(jws).jti)).data).toEqual({ advice: 'wait' });
});

/** Sends a request for the agent, which makes these calls and then passes on all that it read. */
async function advise(...calls) {
  const data = { question: unique() };
  mesh.model.on(JSON.stringify(data), (call) =>
    thisTurn(call).length
      ? `Here:\n\`\`\`json\n${JSON.stringify({ advice: toolResults(call).join(' | ') })}\n\`\`\``
      : calling(...calls),
  );
  const jws = await asking(globex, data, { operation: 'advise' });
  await wire.send(jws);
  return { data, answer: () => wire.take(({ in_reply_to }) => in_reply_to === claimsOf(jws).jti) };
}

test('an agent serves a request with the tools that the contract grants, and no other', async () => {
  const { data, answer } = await advise(['stock'], ['wipe']);
  expect((await answer()).data.advice).toMatch(/^12 left \| Tool error: there is no tool called wipe/);
  expect(mesh.model.callsFor(JSON.stringify(data))[0].body.tools.map((tool) => tool.function.name)).toEqual([
    'ledger',
    'stock',
  ]);
});

test('an agent is told to correct an answer that the contract would not take', async () => {
  const data = { question: unique() };
  mesh.model.on(JSON.stringify(data), () => 'Take the train.');
  mesh.model.otherwise = ({ said }) => (said.includes('cannot be used') ? '{"advice": "train"}' : undefined);
  expect((await wire.ask(await asking(globex, data, { operation: 'advise' }))).data).toEqual({ advice: 'train' });
});

test("an answer that draws on more than the partner's ceiling goes only if a person approves", async () => {
  const admin = client.user({ user_id: 'admin' });
  const waiting = () => until(async () => (await admin.ask('/approvals')).data[0]);

  const refused = await advise(['ledger']);
  expect(await waiting()).toMatchObject({
    tool_name: 'release_answer',
    arguments: { answer: '{"advice":"margin 40%"}' },
    reason: expect.stringMatching(/cleared for internal data, and the agent has read confidential data/),
  });
  await admin.ask(`/reject ${(await waiting()).call_id}`);
  expect((await refused.answer()).data.code).toBe('above_ceiling');

  const allowed = await advise(['ledger']);
  await admin.ask(`/modify ${(await waiting()).call_id} ${JSON.stringify({ answer: '{"advice":"healthy"}' })}`);
  const answer = await allowed.answer();
  expect(answer).toMatchObject({ data: { advice: 'healthy' }, classification: 'confidential' });
  expect(await client.first('exchange.sent.>', ({ id }) => id === answer.jti)).toMatchObject({ approved_by: 'admin' });
  expect(JSON.stringify(await wire.heard())).not.toMatch('margin');
});

test("a partner's new card brings in its keys, ends those that it revokes, and cannot be rolled back", async () => {
  const [old, fresh] = [restless.sig, newKey('sig')];
  const overlap = await restless.card(2, [...restless.keys(), fresh.public]);
  expect(await wire.ask(await asking(restless, undefined, {}, { key: fresh }), { card: overlap })).toMatchObject({
    kind: 'response',
  });
  expect(await wire.ask(await asking(restless))).toMatchObject({ kind: 'response' });

  restless.sig = fresh;
  const refusalOf = async (key, card) => {
    const jws = await asking(restless, undefined, {}, { key });
    await wire.send(jws, { card });
    return (await client.first('audit.event.>', ({ details }) => details?.sha256 === digestOf(jws))).code;
  };
  expect(await refusalOf(old, await restless.card(3, [{ ...old.public, exp: hoursAgo(1) }, ...restless.keys()]))).toBe(
    'key_expired',
  );
  expect(await refusalOf(old, await restless.card(4, [{ ...old.public, revoked: true }, ...restless.keys()]))).toBe(
    'key_revoked',
  );
  expect(await refusalOf(old, overlap)).toBe('key_revoked');

  const thief = newKey('sig');
  const forged = overlap.replace(/\..*\./, `.${part({ did: restless.did, version: 9, keys: [thief.public] })}.`);
  expect(await refusalOf(thief, forged)).toBe('key_mismatch');
});

test('a flood of what nobody signed is counted, and not recorded piece by piece', async () => {
  await wire.send(Array(256).fill(''));
  const { details } = await client.first('audit.event.>', ({ type }) => type === 'gateway.flooded');
  expect(details.invalid_json).toBeGreaterThanOrEqual(256 - 120);
});

test('a noisy partner is refused past its limit, and another is served meanwhile', async () => {
  const flood = await Promise.all(Array.from({ length: 40 }, () => asking(noisy, { order: 'noise' })));
  const [quiet, ...loud] = (await Promise.all([...flood, await asking(globex)].map((jws) => wire.ask(jws)))).reverse();
  expect([quiet.kind, loud.filter(({ data }) => data.code === 'rate_limited').length]).toEqual(['response', 35]);
  expect(runs.filter(({ arguments: { order } }) => order === 'noise')).toHaveLength(5);
});

test('a replay runs nothing and uses up no rate, also after a restart, and the rate limit outlasts that too', async () => {
  const jws = await asking(hasty, { order: 'once' });
  await wire.send([jws, jws]);
  await wire.take(({ in_reply_to }) => in_reply_to === claimsOf(jws).jti);
  const second = await wire.ask(await asking(hasty));

  const invitations = wire.member.invitations.length;
  await mesh.restart('up');
  await wire.member.invited(invitations);
  const before = await receipts(jws);
  await wire.send(jws);
  await until(async () => (await receipts(jws)) > before);
  expect((await wire.ask(await asking(hasty))).data.code).toBe('rate_limited');
  expect(second.kind).toBe('response');

  await wire.send(await asking(hasty, { order: 'other' }, { jti: claimsOf(jws).jti }));
  await wire.first(({ data }) => data?.code === 'id_reused');
  await client.settled();
  expect(runs.filter(({ arguments: { order } }) => ['once', 'other'].includes(order))).toHaveLength(1);
  expect(await client.stored('dead.>')).toMatchObject([{ code: 'unsigned_message' }]);
});
