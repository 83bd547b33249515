// Each parser gets a sound input with a few things changed. It may accept that or refuse it, but only with a final error:
// any other is retried for a minute on the bus, and is a stack trace in a terminal.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openKeys } from '@parley/identity';
import { ParleyError, subjects } from '@parley/protocol';
import { readQuery, readSubjects } from '@parley/subjects';
import * as fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { configFrom } from '../packages/cli/src/services.ts';
import { admit } from '../packages/gateway/src/checks/admit.ts';
import { requireBounds, verifyClaims } from '../packages/gateway/src/checks/claims.ts';
import { findAgreement } from '../packages/gateway/src/checks/partner-checks.ts';
import { release } from '../packages/gateway/src/checks/release.ts';
import { authenticate } from '../packages/gateway/src/envelope/authenticate.ts';
import { readClaims, readContent } from '../packages/gateway/src/envelope/open.ts';
import { compilePolicy } from '../packages/gateway/src/policy/compile.ts';
import { readRequest } from '../services/agentic-dispatch/src/openai/read-request.ts';
import { readRecord } from '../services/directory-bridge/src/oasf/read-record.ts';
import { readExamples } from '../services/joint-compute/src/logistic/read-examples.ts';
import { compile, readWorkflow } from '../services/workflow/src/service.ts';
import { partnerFile } from './support/contract-mesh.ts';
import { oasf } from './support/directory-server.ts';
import { foreignOrg, signedContract } from './support/foreign-org.ts';
import { operation, ownOrg } from './support/own-org.ts';
import { ROOT } from './support/process.ts';
import { scratchDir, sized } from './support/scratch.ts';

const RUNS = { seed: Number(process.env.FAULT_SEED ?? 1), numRuns: sized(40, 3000) };
const WORDS = [
  '',
  ' ',
  '__proto__',
  'constructor',
  'toString',
  'length',
  '*',
  '$a.b',
  '$input',
  '\ud800',
  '\0',
  'a.b[]',
  '1e999',
  '99999999999999d',
];
const odd = fc.oneof(
  fc.constantFrom(...WORDS, null, -1, 0.5, 1e308, 2 ** 53, true, [], {}, [[]], [null], { toString: 1 }),
  fc.jsonValue({ maxDepth: 2 }),
);

const pathsIn = (value) =>
  value && typeof value === 'object'
    ? Object.keys(value).flatMap((key) => [[key], ...pathsIn(value[key]).map((rest) => [key, ...rest])])
    : [];

function change(value, [key, ...rest], to, name) {
  if (!value || typeof value !== 'object') return value;
  const entries = Object.entries(value).map(([each, inner]) => {
    if (each !== key) return [each, inner];
    return rest.length ? [each, change(inner, rest, to, name)] : name === undefined ? [each, to] : [name, inner];
  });
  return Array.isArray(value) ? entries.map(([, inner]) => inner) : Object.fromEntries(entries);
}

/** The value with up to three parts replaced or renamed. */
const near = (sound) =>
  fc
    .array(
      fc.tuple(
        fc.constantFrom(...pathsIn(sound)),
        odd,
        fc.option(fc.constantFrom(...WORDS), { nil: undefined, freq: 2 }),
      ),
      { minLength: 1, maxLength: 3 },
    )
    .map((changes) => changes.reduce((value, each) => change(value, ...each), sound));

const nearText = (sound) =>
  fc
    .array(fc.tuple(fc.nat(sound.length), fc.nat(6), fc.constantFrom(...WORDS, ...'"\',;:\n\t[]{}&*!#-')), {
      minLength: 1,
      maxLength: 3,
    })
    .map((changes) => changes.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), sound));

const nearFile = (sound) =>
  fc.oneof(
    nearText(sound),
    near(parse(sound, { merge: true })).map((value) => JSON.stringify(value)),
  );
const example = (path) => readFileSync(join(ROOT, 'examples', path), 'utf8');

function survives(inputs, read) {
  async function attempt(input) {
    await (async () => read(input))().catch((error) => expect(error instanceof ParleyError || error).toBe(true));
  }
  return fc.assert(fc.asyncProperty(inputs, attempt), RUNS);
}

let [dir, acme, own, files, policy, contract] = [];
const globex = foreignOrg('globex');
const DATA = { sku: 'a', n: 3, customer: { id: 'c', ssn: 's' }, items: [{ kg: 1.5 }] };

function saved(name, text) {
  writeFileSync(join(dir, name), text);
  return join(dir, name);
}

beforeAll(async () => {
  [dir, acme] = [scratchDir(), await ownOrg('acme')];
  own = (await openKeys(acme.config))();
  const request = { required: ['sku'], properties: { sku: { enum: ['a', { b: 1 }] }, n: { type: 'integer' } } };
  const operations = {
    track: operation('acme', { request, claims: { stock: { at_least: '$request.n' } } }),
    quote: operation('globex', { request }),
  };
  const signed = await signedContract([acme, globex], { operations, forbidden_fields: ['cost'] });
  const rules = { sku: 'share', n: 'share', 'customer.id': 'pseudonym', 'items[].kg': { round: 10 } };
  const policyFiles = {
    'contracts/freight.json': signed.file,
    'partners/globex.json': partnerFile(globex, { operations: { track: { tool: 't' } } }),
    'sharing/globex.json': { quote: rules },
  };
  files = Object.fromEntries(Object.entries(policyFiles).map(([name, value]) => [name, JSON.stringify(value)]));
  [policy, contract] = [await compilePolicy(files, acme.did), signed.ref];
});

test.each(['partners/globex', 'learning/acme'])('the configuration of %s', (org) =>
  survives(nearFile(example(`${org}/parley.yaml`)), (text) =>
    configFrom({ config: saved('parley.yaml', text), dataDir: dir }),
  ),
);

test.each(['contracts/freight.json', 'partners/globex.json', 'sharing/globex.json'])("the policy's %s", (name) =>
  survives(nearFile(files[name]), (text) => compilePolicy({ ...files, [name]: text }, acme.did)),
);

test('a workflow', () => {
  const mesh = configFrom({ config: saved('parley.yaml', ''), dataDir: dir });
  return survives(nearFile(example('workflow/acme/workflows/restock.yaml')), (text) =>
    compile(readWorkflow(saved('w.yaml', text)), { mesh, policy }),
  );
});

test('a file of people, and one to train on', () =>
  survives(nearText('id,name,dob,age,wet\n1,"Ana Example",1980-02-03,4.5,yes\n2,Bo,3 Feb 1981,7,no\n'), (text) => {
    readSubjects(saved('rows.csv', text));
    readExamples(join(dir, 'rows.csv'), { label: 'wet', features: new Map([['age', [0, 9]]]) });
  }));

test('a description of a person', () =>
  survives(near({ id: '1', given_name: 'Ana', birth_date: '1980-02-03', identifiers: { crm: '7' } }), readQuery));

test('a directory record', () =>
  survives(near(oasf('a', { domains: [{ name: 'x', priority: 1 }], extensions: { a: [1] } })), (record) =>
    readRecord(Buffer.from(JSON.stringify(record)), { author: 'a', fallbackSkill: 'a/b' }),
  ));

test("a request in OpenAI's terms", () => {
  const parts = [
    { type: 'text', text: 'hi' },
    { type: 'image_url', image_url: { url: 'data:image/png;base64,AA==' } },
  ];
  return survives(
    near({
      model: 'general',
      stream: true,
      messages: [
        { role: 'system', content: 'x' },
        { role: 'user', content: parts },
      ],
    }),
    readRequest,
  );
});

test("a user's message", () => {
  const message = {
    message_id: 'm',
    channel_type: 'web',
    channel_id: 'c',
    user_id: 'u',
    content: 'hi',
    attachments: [{ name: 'a' }],
  };
  return survives(near({ type: { category: 'user_message' }, payload: message }), (body) =>
    subjects.userMessage.message(subjects.userMessage.read(body, 'user.message.web.c')),
  );
});

test('an object that cannot be made a string is refused like any other', () => {
  const odd = { toString: 1 };
  expect(() => subjects.userMessage.read({ type: { category: odd }, payload: {} }, 'user.message.web.c')).toThrow(
    ParleyError,
  );
  const record = Buffer.from(JSON.stringify(oasf('a', { schema_version: odd })));
  expect(() => readRecord(record, { author: 'a', fallbackSkill: 'a/b' })).toThrow(ParleyError);
});

test("a partner's signed envelope", () => {
  const claims = {
    kind: 'request',
    v: 1,
    jti: 'r',
    exp: 4e9,
    contract,
    operation: 'track',
    purpose: 'shipping',
    classification: 'public',
    chain: [{ class: 'human', id: 'a' }],
  };
  return survives(near({ claims, data: DATA }), async (sent) => {
    const jws = await globex.envelope(acme, sent.data, { ...sent.claims });
    const authentic = await authenticate(jws, policy, ({ keys }) => keys);
    const read = readClaims(
      authentic,
      { group: 'trade', bytes: jws.length, maxBytes: 2 ** 20, memory: 864e5 },
      acme.did,
    );
    const [{ data }, agreement] = [
      await readContent(read, own),
      findAgreement(authentic.partner, { ...read, operation: read.operation ?? '', isTheirs: false }),
    ];
    admit(agreement, { part: 'request', data, purpose: read.purpose, classification: read.classification });
    requireBounds(agreement, data);
    verifyClaims(agreement, { part: 'response', id: 'r', request: data, prover: globex.did }, { stock: data });
  });
});

test('nothing but what a rule names is released', () => {
  const agreement = findAgreement(policy.partners.get('globex'), { operation: 'quote', isTheirs: true });
  const leaving = { part: 'request', purpose: 'shipping', classification: 'public', pseudonym: () => 'p' };
  return survives(near({ ...DATA, secret: 'MARKED', customer: { id: 'MARKED', ssn: 'MARKED' } }), (data) =>
    expect(JSON.stringify(release(agreement, { ...leaving, data }).data)).not.toMatch('MARKED'),
  );
});
