import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createLocalJWKSet, jwtVerify } from 'jose';
import { headers } from 'nats';
import { beforeAll, expect, test } from 'vitest';
import { partnerFile, startContractMesh } from './support/contract-mesh.ts';
import { claimsOf, foreignOrg, signedContract } from './support/foreign-org.ts';
import { call, operation, ownOrg, startCall } from './support/own-org.ts';
import { scratchDir, unique, until } from './support/scratch.ts';
import { calling, plainTool, promptFor } from './support/tool-script.ts';

const globex = foreignOrg('globex');
let [acme, mesh, client, wire, contract, runs, onLookUp] = [];

const PEOPLE = `\uFEFFID;User;First Name;Last Name;DOB;Zip;Street
S-1;ana;Ana;Example;1980-02-03;69001;Rue Haute
S-2;;Bo;Sample;1975-11-30;75002;Rue Basse
S-3;;Bea;Sample;1975-11-30;75002;Rue Basse
`;

/** Copies are erased once their request has expired. */
const brief = (provider) => operation(provider, { max_latency: '4s' });
const BRIEF = { enrol: brief('acme'), assess: brief('acme'), file: brief('acme'), report: brief('globex') };

beforeAll(async () => {
  acme = await ownOrg('acme');
  const operations = { history: operation('acme'), insure: operation('globex'), ...BRIEF };
  const signed = await signedContract([acme, globex], { operations, purposes: ['claims', 'marketing'] });
  contract = signed.ref;
  acme.write({
    'contracts/freight': signed.file,
    'partners/globex': partnerFile(globex, {
      name: 'Globex Insurance',
      operations: {
        history: { tool: 'look_up', subject: 'about.person' },
        enrol: { tool: 'look_up' },
        assess: { agent: 'general' },
        file: { tool: 'file' },
      },
      calls: { insure: { subject: 'customer' }, report: {} },
    }),
    'sharing/globex': {
      history: { visits: 'share', notes: 'share' },
      ...Object.fromEntries(Object.keys(BRIEF).map((name) => [name, { visits: 'share' }])),
      insure: { ref: 'share', customer: 'pseudonym', city: 'share' },
    },
  });
  const dir = scratchDir();
  writeFileSync(
    join(dir, 'file.yaml'),
    '{ as_tool: file, steps: { a: { tool: look_up } }, output: { visits: $a.visits } }',
  );
  ({ mesh, wire } = await startContractMesh(acme, [globex], {
    workflow: { dir },
    agents: { general: { tools: ['*'], timeout: '20s' } },
  }));
  ({ client } = mesh);
  runs = await plainTool(client, 'look_up', async ({ arguments: given }) => {
    const { notes } = (await onLookUp?.()) ?? {};
    return { content: JSON.stringify({ visits: 3, notes, ...given.more }) };
  });
  writeFileSync(join(mesh.dir, 'people.csv'), PEOPLE.replaceAll('\n', '\r\n'));
  expect((await mesh.parley(['subjects', 'load', join(mesh.dir, 'people.csv')])).stdout).toBe('Loaded 3 subjects.\n');
  await Promise.all(['admin', 'ana', 'eve'].map(mesh.token));
});

const control = (user, path, body = undefined, method = undefined) =>
  mesh.api(user, path, body, { service: 'control', method });
const grant = async (subject, fields, purpose = 'claims') =>
  (await control('admin', `/subjects/${subject}/consents`, { partner: 'globex', purpose, fields, until: '2099-01-01' }))
    .body;
const withdraw = (subject, { id }) => control('admin', `/subjects/${subject}/consents/${id}`, undefined, 'DELETE');

async function newSubject() {
  const id = unique();
  await control('admin', '/subjects', [{ id, user: id, family_name: id }]);
  return id;
}

async function history(person, { purpose = 'claims', more = undefined, ...other } = {}) {
  const claims = { kind: 'request', contract, operation: 'history', purpose, classification: 'public', ...other };
  return wire.ask(await globex.envelope(acme, { about: { person }, more }, claims));
}

const causeOf = async ({ in_reply_to }) =>
  (
    await client.first(
      'audit.event.>',
      ({ type, exchange_id }) => type === 'subject.unavailable' && exchange_id === in_reply_to,
    )
  ).code;
const wasSent = async (ref) =>
  (await client.stored('exchange.sent.*.request.*')).some(({ text }) => text.includes(ref));
const ANA = {
  given_name: 'Anna',
  family_name: 'Example',
  birth_date: '1980-02-03',
  postcode: '69001',
  address: 'Rue Haute',
};

test('to a partner, nobody, no consent and an uncertain match look the same, and no work starts', async () => {
  const answers = [
    await history('S-9'),
    await history('S-1'),
    await history({ family_name: 'Sample', birth_date: '1975-11-30', postcode: '75002' }),
  ];
  expect(answers.map(({ data }) => data)).toEqual(
    Array(3).fill({ code: 'subject_not_available', reason: answers[0].data.reason }),
  );
  expect([await Promise.all(answers.map(causeOf)), runs]).toEqual([['no_match', 'no_consent', 'in_review'], []]);

  const [{ id, query, candidates }] = JSON.parse((await mesh.parley(['reviews', '--json'])).stdout);
  expect(candidates.map((each) => each.given_name).sort()).toEqual(['Bea', 'Bo']);
  await grant('S-3', ['visits']);
  expect((await history(query)).kind).toBe('refusal');
  expect((await control('eve', `/reviews/${id}`, { subject: 'S-3' })).status).toBe(403);
  await control('admin', `/reviews/${id}`, { subject: 'S-3' });
  expect([(await history(query)).data, runs.at(-1).arguments.about]).toEqual([{ visits: 3 }, { person: 'S-3' }]);

  await control('admin', '/subjects', [{ id: 'S-3', given_name: 'Zed', family_name: 'Other' }]);
  expect((await history(query)).kind).toBe('refusal');
});

test('a subject answers a request, gets a signed receipt, and sees what was shared; others see nobody', async () => {
  const { requests } = (await control('ana', '/subjects/me/consents')).body;
  expect(requests).toMatchObject([
    {
      words: expect.stringMatching(
        /^Globex Insurance would get this about you: visits, notes\. The purpose is claims\. If you refuse/,
      ),
    },
  ]);
  const { consent } = (await control('ana', `/subjects/me/requests/${requests[0].id}`, { answer: 'grant' })).body;
  const { payload } = await jwtVerify(consent.receipt, createLocalJWKSet({ keys: acme.keys }), {
    typ: 'parley-consent-receipt+jws',
  });
  expect(payload).toMatchObject({
    iss: acme.did,
    subject: 'S-1',
    did: globex.did,
    purpose: 'claims',
    fields: ['visits', 'notes'],
  });

  const answer = await history({ ...ANA, given_name: 'Ana' });
  expect([answer.data, (await history('S-1', { purpose: 'marketing' })).data.code]).toEqual([
    { visits: 3 },
    'subject_not_available',
  ]);
  const { data } = await client.user({ user_id: 'ana' }).ask('/consent');
  expect(data.consents).toMatchObject([
    { partner: 'globex', shared: { fields: ['visits'], count: 1, exchanges: [answer.in_reply_to] } },
  ]);

  const [hers, nobodys] = await Promise.all(['S-1', 'S-9'].map((id) => control('eve', `/subjects/${id}/consents`)));
  expect([hers.status, hers.body.content]).toEqual([404, nobodys.body.content]);
});

test('a field that was not granted holds the answer back, and so does a withdrawal while the work runs', async () => {
  const subject = await newSubject();
  const consent = await grant(subject, ['visits']);
  expect((await history(subject, { more: { notes: 'private' } })).data.code).toBe('subject_not_available');
  const shared = await history(subject);

  onLookUp = () => withdraw(subject, consent);
  expect((await history(subject)).data.code).toBe('subject_not_available');
  onLookUp = undefined;
  const notice = await wire.take(({ kind }) => kind === 'withdrawal');
  expect(notice.data).toMatchObject({ consent: consent.id, fields: ['visits'], requests: [shared.in_reply_to] });
  expect(JSON.stringify(await wire.heard())).not.toMatch('private');
});

test.each([
  [['visits'], { 'a diagnosis': {} }, ['visits', 'notes.a diagnosis']],
  [['visits', 'notes.2024'], { 2024: 'x' }, undefined],
  [['visits', 'notes.2024'], { 2025: 'x' }, ['visits', 'notes.2025']],
  [['visits', 'notes.2024'], { '*': 'x' }, ['visits', 'notes']],
  [['visits', 'notes[].day'], [], undefined],
])('with %j granted, the notes %j have the subject asked for %j', async (granted, notes, asked) => {
  const subject = await newSubject();
  await grant(subject, granted);
  const { kind } = await history(subject, { more: { notes } });
  const { requests } = (await control('admin', `/subjects/${subject}/consents`)).body;
  expect([kind, requests[0]?.fields]).toEqual([asked ? 'refusal' : 'response', asked]);
});

test('of two answers to one request, one stands and the other is told so', async () => {
  const subject = await newSubject();
  await history(subject);
  const list = async () => (await control('admin', `/subjects/${subject}/consents`)).body;
  const path = `/subjects/${subject}/requests/${(await list()).requests[0].id}`;
  const [granted, refused] = await Promise.all(['grant', 'refuse'].map((answer) => control('admin', path, { answer })));
  expect([granted.status, refused.status].sort()).toEqual([200, 404]);
  expect((await list()).consents).toHaveLength(granted.status === 200 ? 1 : 0);
});

test('a withdrawal whose process was killed after its write is still announced', async () => {
  const subject = await newSubject();
  const { id } = await grant(subject, ['visits']);
  await history(subject);
  const { consents } = (await control('admin', `/subjects/${subject}/consents`)).body;
  const cutOff = { withdrawn_at: new Date(), unannounced: { class: 'human', id: 'admin' } };
  const record = { format: 1, requests: [], consents: [{ ...consents[0], ...cutOff }] };
  const summary = headers();
  summary.set('Parley-Summary', Buffer.from('{"owes":true}').toString('base64url'));
  await client.js.publish(`$KV.CONSENTS.${subject}`, JSON.stringify(record), { headers: summary });
  expect((await wire.take(({ data }) => data?.consent === id)).kind).toBe('withdrawal');
  await client.first('audit.event.>', ({ type, details }) => type === 'consent.withdrawn' && details.consent === id);
});

test("a consent that is withdrawn while a loop runs blocks that loop's release", async () => {
  const [subject, ref, prompt] = [await newSubject(), unique(), unique()];
  const consent = await grant(subject, ['*']);
  mesh.model.on(prompt, async ({ body }) => {
    if (body.messages.at(-1).role === 'tool') return body.messages.at(-1).content;
    await withdraw(subject, consent);
    return calling(['globex__insure', { ref, customer: subject }]);
  });
  expect([(await client.user().ask(prompt)).content, await wasSent(ref)]).toEqual([
    expect.stringContaining('[subject_not_available]'),
    false,
  ]);
  expect((await call(client, 'globex__insure', { ref, customer: 'S-9' })).metadata.code).toBe('subject_not_available');
  for (const unclear of [{ ref }, { ref, customer: subject, Customer: 'S-2' }])
    expect((await call(client, 'globex__insure', unclear)).metadata.code).toBe('invalid_message');
});

test("a withdrawal, or the subject's removal, stops a release that waits in the outbox", async () => {
  const [subject, ref] = [await newSubject(), unique()];
  const flags = ['--partner', 'globex', '--purpose', 'claims', '--fields', 'ref,customer', '--until', '2099-01-01'];
  expect((await mesh.parley(['consent', 'grant', subject, ...flags])).stdout).toMatch(
    'ref, customer to globex for claims',
  );
  const { outcome } = await startCall(client, 'globex__insure', { ref, customer: subject });
  await until(() => wasSent(ref));
  await control('admin', `/subjects/${subject}`, undefined, 'DELETE');
  expect((await outcome()).error).toMatch(/withdrawn.*subject_not_available/);
});

test.each(['grant', 'refuse'])('a loop waits and asks its own user, who may %s', async (verb) => {
  const [subject, ref] = [await newSubject(), unique()];
  const user = client.user({ user_id: subject });
  const message = await user.begin(
    promptFor(mesh.model, calling(['globex__insure', { ref, customer: subject, city: 'Lyon' }])),
  );
  const { content } = await until(async () => (await user.responsesTo(message)).find(({ type }) => type === 'prompt'));
  expect([content, await wasSent(ref)]).toEqual([
    expect.stringContaining('about you: ref, customer, city. The purpose is claims'),
    false,
  ]);
  expect((await mesh.api('admin', `/loops/${message.loop_id}`)).body).not.toHaveProperty('timeout_at');

  const command = content.match(new RegExp(`/consent ${verb} \\w+`))[0];
  expect(await client.user({ user_id: 'ana' }).ask(command)).toMatchObject({ code: 'not_found' });
  await user.ask(command);
  if (verb === 'grant')
    await wire.reply(globex, await wire.take(({ data }) => data?.ref === ref), 'response', { insured: true });
  expect((await user.answerTo(message)).content).toMatch(verb === 'grant' ? '{"insured":true}' : '[consent_refused]');
  expect([await wasSent(ref), await client.stored('dead.>')]).toEqual([verb === 'grant', []]);
});

test("a partner's notice of withdrawal is recorded, and can carry nothing else", async () => {
  const data = {
    consent: 'c',
    purpose: 'claims',
    withdrawn_at: new Date().toISOString(),
    count: 1,
    fields: ['a'],
    requests: ['r'],
  };
  const jws = await globex.envelope(acme, data, { kind: 'withdrawal' });
  await wire.send(jws);
  expect(await client.first(`exchange.received.*.withdrawal.${claimsOf(jws).jti}`)).not.toHaveProperty('refused');
  expect((await wire.ask(await globex.envelope(acme, { ...data, more: 1 }, { kind: 'withdrawal' }))).data.code).toBe(
    'invalid_message',
  );
});

/** The subjects of all stored messages that hold the text, apart from the audit trail's. */
async function holding(text) {
  const subjects = ['exchange.>', 'agent.task.>', 'agent.request.>', 'tool.execute.>', 'tool.result.>'];
  const all = [...subjects, '$KV.AGENT_LOOPS.>', '$KV.AGENT_TRAJECTORIES.>'];
  const stored = await Promise.all(all.map(client.stored));
  return all.filter((_, index) => JSON.stringify(stored[index]).includes(text));
}

test('a withdrawal erases the copies on both sides of an exchange, after they are audited', async () => {
  const [subject, sent, received, kept] = [await newSubject(), unique(), unique(), unique()];
  const soon = () => ({ exp: Math.floor(Date.now() / 1000) + 4 });
  const consent = await grant(subject, ['*']);
  onLookUp = () => ({ notes: sent });
  expect((await history(subject, soon())).data.notes).toBe(sent);
  onLookUp = undefined;

  const user = client.user();
  const prompt = unique();
  mesh.model.on(prompt, ({ body }) =>
    body.messages.at(-1).role === 'tool' ? 'Done.' : calling(['globex__report', {}], ['globex__report', { visits: 1 }]),
  );
  const turn = await user.send(prompt);
  const [asked, other] = await Promise.all(
    [undefined, 1].map((n) => wire.take((each) => each.operation === 'report' && each.data.visits === n)),
  );
  await wire.reply(globex, asked, 'response', { diagnosis: received });
  await wire.reply(globex, other, 'response', { diagnosis: kept });
  await user.answerTo(turn);
  await user.ask('and then?');
  mesh.model.on(JSON.stringify({ name: received }), () => '{"visits": 1}');
  const served = await Promise.all(
    ['enrol', 'assess', 'file'].map(async (operation) => {
      const claims = { kind: 'request', contract, operation, purpose: 'claims', classification: 'public', ...soon() };
      return wire.ask(await globex.envelope(acme, { name: received }, claims));
    }),
  );
  expect([served.map(({ kind }) => kind), (await holding(received)).length]).toEqual([
    ['response', 'response', 'response'],
    7,
  ]);

  // As if a withdrawal on the other side had come first. That too waits until the log has its record.
  await mesh.parley(['audit', 'query']);
  await client.jsm.streams.purge('EXCHANGES', { filter: `exchange.sent.*.request.${asked.jti}` });
  const requests = [asked.jti, ...served.map(({ in_reply_to }) => in_reply_to), 'unknown'];
  const notice = { consent: 'c', purpose: 'claims', withdrawn_at: new Date(), count: 3, fields: [], requests };
  await wire.send(await globex.envelope(acme, notice, { kind: 'withdrawal' }));
  await withdraw(subject, consent);
  await expect
    .poll(async () => [...(await holding(received)), ...(await holding(sent))], { interval: 500 })
    .toEqual([]);

  await client.first('$KV.WORKFLOW_RUNS.>', ({ result }) => result.includes('erased'));
  await user.ask('and now?');
  const { messages } = mesh.model.calls.at(-1).body;
  expect(messages.filter(({ role }) => role === 'tool').map(({ content }) => content)).toEqual([
    expect.stringContaining('withdrawn their consent'),
    expect.stringContaining(kept),
  ]);
  const types = (await mesh.parley(['audit', 'export'])).stdout.match(/"type":"[\w.]+"/g).join();
  expect([types.includes('copies.erased'), types.includes('source.lost'), await client.stored('dead.>')]).toEqual([
    true,
    false,
    [],
  ]);
});

test("a revoked partner's answer to a call in flight is refused", async () => {
  const [subject, ref] = [await newSubject(), unique()];
  await grant(subject, ['*']);
  const { outcome } = await startCall(client, 'globex__insure', { ref, customer: subject });
  const request = await wire.take(({ data }) => data?.ref === ref);
  await control('admin', '/revocations', { class: 'partner', id: 'globex' });
  await wire.reply(globex, request, 'response', { insured: true });
  expect((await outcome()).metadata.code).toBe('revoked');
});
