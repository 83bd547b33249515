import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { explain, reviewPolicy } from '@parley/gateway';
import { loadConfig } from '@parley/runtime';
import { expect, test } from 'vitest';
import { partnerFile } from './support/contract-mesh.ts';
import { foreignOrg, signedContract } from './support/foreign-org.ts';
import { operation, ownOrg } from './support/own-org.ts';
import { parley, ROOT } from './support/process.ts';
import { scratchDir } from './support/scratch.ts';

test('two operators swap cards, sign a contract, and check and explain their policy', async () => {
  const dir = scratchDir();
  cpSync(join(ROOT, 'examples/partners'), dir, { recursive: true });
  const [acme, globex] = ['acme', 'globex'].map(
    (org) =>
      (...args) =>
        parley(args, { cwd: join(dir, org) }),
  );

  const [ours, theirs] = await Promise.all([acme('partner', 'invite'), globex('partner', 'invite')]);
  const fingerprintIn = ({ stderr }) => stderr.trim().split('\n').at(-1).trim();
  writeFileSync(join(dir, 'acme.card'), `\uFEFF${ours.stdout.replace(/.{72}/g, '$&\r\n')}\r\nRegards`, 'utf16le');
  writeFileSync(join(dir, 'globex.card'), theirs.stdout + theirs.stderr);
  const accept = (org, name, from) =>
    org('partner', 'accept', `../${name}.card`, '--fingerprint', fingerprintIn(from).toLowerCase());
  const [unchecked, swapped] = await Promise.all([
    acme('partner', 'accept', '../globex.card'),
    accept(acme, 'globex', ours),
  ]);
  expect([unchecked.code, unchecked.stderr]).toEqual([2, expect.not.stringContaining(fingerprintIn(theirs))]);
  expect([swapped.code, swapped.stderr]).toEqual([1, expect.stringContaining('does not have that fingerprint')]);
  expect(await Promise.all([accept(acme, 'globex', theirs), accept(globex, 'acme', ours)])).toMatchObject([
    { code: 0 },
    { code: 0 },
  ]);

  expect((await acme('contract', 'sign', '../shipping.yaml')).stdout).toMatch('Send it to globex to sign');
  expect((await globex('contract', 'sign', '../shipping.yaml')).stdout).toMatch('Both have signed');
  expect(readFileSync(join(dir, 'shipping.yaml'), 'utf8')).toMatch('# Both parties sign this');
  cpSync(join(dir, 'shipping.yaml'), join(dir, 'acme/policy/contracts/shipping.yaml'));

  const order = JSON.stringify({ origin: 'A', destination: 'B', items: [{ weight_kg: 14, sku: 'X' }] });
  const [checked, released, refused] = await Promise.all([
    acme('policy', 'check', '--strict', '--data-dir', 'no-keys-here'),
    acme('policy', 'explain', 'globex', 'request_quote', order),
    acme('policy', 'explain', 'globex', 'request_quote', order, '--classification', 'restricted'),
  ]);
  expect(checked).toMatchObject({ code: 0, stdout: expect.stringMatching(/1 partner and 1 contract, is valid/) });
  expect(released.stdout).toMatch(
    /"items":\[\{"weight_kg":10\}\]\}\n +rounded: +items\[\]\.weight_kg\n +withheld: +items\[\]\.sku/,
  );
  expect([refused.code, refused.stdout]).toEqual([1, expect.stringMatching(/NO .* partners\/globex\.yaml:4\n$/)]);
});

/** Reviews a sound policy with these changes to its three files, and any `more` files. */
async function review({ partner = {}, terms = {}, edit = {}, sharing = {}, more = {} }) {
  const [acme, globex] = [await ownOrg('acme'), foreignOrg('globex')];
  const operations = {
    quote: operation('globex', { request: { required: ['ref'] }, response: { required: ['price'] } }),
  };
  const { file } = await signedContract([acme, globex], { operations, forbidden_fields: ['cost'], ...terms });
  acme.write({
    'partners/globex': partnerFile(globex, partner),
    'contracts/freight': { ...file, ...edit },
    'sharing/globex': { quote: { ref: 'share' }, ...sharing },
    ...(typeof more === 'function' ? more(globex) : more),
  });
  return reviewPolicy({ ...loadConfig({ sections: {} }), ...acme.config }, acme.did);
}

test.each([
  [
    { partner: { clasification_ceiling: 'public' } },
    /partners\/globex\.json:\d+: .* Did you mean classification_ceiling/,
  ],
  [{ partner: { revoked: null } }, /revoked is empty/],
  [
    { partner: { keys: [{ kty: 'OKP', crv: 'Ed25519', x: '_'.repeat(43), kid: 'a', use: 'slim' }] } },
    /x must be 32 bytes/,
  ],
  [{ terms: { forbidden_fields: 'name, email' } }, /must be one name or path/],
  [{ terms: { forbidden_fields: ['name email'] } }, /must be one name or path/],
  [{ terms: { forbidden_fields: ['\u201Cname\u201D'] } }, /must be one name or path/],
  [{ sharing: { quote: { '$.a.email': 'withhold' } } }, /must be a path like/],
  [{ partner: { revoked_keys: 'one, two' } }, /revoked_keys\.0 must be 1 to 128/],
  [{ partner: { keys: [] } }, /keys must hold a key with the use sig/],
  [{ partner: { groups: [{ id: 'a', moderator: true }] } }, /needs slim_name/],
  [{ partner: { operations: { x: { agent: 'nobody' } } } }, /names nobody\. Add that under agents/],
  [{ partner: { calls: { quote: { fallback: { cost: 1 } } } } }, /fallback must meet the response's schema/],
  [{ partner: { calls: { quote: { purpose: 'fun' } } } }, /purpose must be one of shipping/],
  [{ more: (globex) => ({ 'partners/twin': partnerFile(globex) }) }, /partners\/twin\.json: is the same partner/],
  [{ more: { 'sharing/globx': {} } }, /there is no partners\/globx\.yaml/],
  [{ edit: { retention: '10000d' } }, /contracts\/freight\.json:\d+: the signature of acme is not for this content/],
  [{ terms: { effective: '03/04/2026' } }, /effective must be a date with the year first/],
  [{ terms: { expires: '2099-02-30' } }, /expires must be a date/],
  [{ terms: { version: 1.1 } }, /version must have three numbers/],
  [{ terms: { operations: { quote: operation('initech') } } }, /provider must be acme or globex/],
  [
    { terms: { operations: { quote: operation('globex', { request: { requird: ['a'] } }) } } },
    /unknown keyword: "requird"/,
  ],
  [
    { terms: { operations: { quote: operation('globex', { request: { $ref: 'other.json' } }) } } },
    /can't resolve reference/,
  ],
  [{ sharing: { quote: { 'items[].Cost': 'round' } } }, /items\[\]\.Cost is forbidden by contracts\/freight\.json:\d+/],
  [{ sharing: { quote: { ref: 'hash' } } }, /quote\.ref must be one of share, round, pseudonym/],
  [{ sharing: { quote: { 'items[0]': 'share' } } }, /must be a path like/],
])('a mistake is named with its place (%#)', async (changes, words) => {
  await expect(review(changes)).rejects.toMatchObject({
    code: 'invalid_config',
    message: expect.stringMatching(words),
  });
});

test.each([
  [{ edit: { signatures: {} } }, /is not in force until acme and globex/],
  [{ terms: { expires: '2021/1/31' } }, /has expired/],
  [{ sharing: { quote: { ref: 'share', email: 'withhold' } } }, /email is in nothing that is shared/],
  [{ partner: { revoked_keys: 'nosuch' } }, /nosuch is not under keys/],
  [{ terms: { retention: '1d' } }, /retention is below nats\.retention/],
  [{ sharing: { quote: {} } }, /does not share ref, which the contract requires/],
  [{ more: { 'partners/initech.yaml.txt': '' } }, /initech\.yaml\.txt: is not read/],
])('what is probably not meant is a warning (%#)', async (changes, words) => {
  expect((await review(changes)).warnings).toEqual([expect.stringMatching(words)]);
});

test('a contract holds through the last day that it names, and only once both have signed', async () => {
  const today = new Date().toISOString().slice(0, 10);
  const question = {
    partner: 'globex',
    operation: 'quote',
    part: 'request',
    classification: 'public',
    data: { ref: 1 },
  };
  const { policy } = await review({ terms: { expires: today } });
  expect(policy.partners.get('globex').contracts[0].expires).toBe(Date.parse(today) + 864e5);
  expect(explain((await review({ edit: { signatures: {} } })).policy, question).refusal.code).toBe(
    'contract_not_in_force',
  );
});
