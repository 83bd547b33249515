// Each folder in fixtures was written by a release, and is never changed. Its keys and people are made up for it.
// To add one for this release, run this file with WRITE_FIXTURE set to the folder's name.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyPolicy, reviewPolicy } from '@parley/gateway';
import { expect, test } from 'vitest';
import { withBus } from '../packages/cli/src/open-bus.ts';
import { configFrom } from '../packages/cli/src/services.ts';
import { partnerFile } from './support/contract-mesh.ts';
import { foreignOrg, signedContract } from './support/foreign-org.ts';
import { startMesh } from './support/mesh.ts';
import { operation, ownOrg } from './support/own-org.ts';
import { ROOT } from './support/process.ts';
import { scratchDir } from './support/scratch.ts';
import { plainTool } from './support/tool-script.ts';

const FIXTURES = join(ROOT, 'test/fixtures');
const ANA = { user_id: 'ana', channel_id: 'lobby' };
const control = (mesh, path, body = undefined) => mesh.api('admin', path, body, { service: 'control' });

/** Nothing in it may expire. */
function configWith(workflows) {
  writeFileSync(
    join(workflows, 'note.json'),
    JSON.stringify({ steps: { a: { tool: 'note' } }, output: { said: '$a' } }),
  );
  return {
    org: { id: 'acme' },
    nats: { retention: '36500d' },
    workflow: { dir: workflows },
    joint_compute: { datasets: { d: { epsilon: 5 } } },
  };
}

test.runIf(process.env.WRITE_FIXTURE)('writes a fixture', async () => {
  const [own, globex, folder] = [await ownOrg('acme'), foreignOrg('globex'), join(FIXTURES, process.env.WRITE_FIXTURE)];
  const { file } = await signedContract([own, globex], { operations: { quote: operation('globex') } });
  own.write({ 'partners/globex': partnerFile(globex, { groups: [] }), 'contracts/freight': file });
  const prepare = (dataDir) => execFileSync('cp', ['-r', own.config.org.keys_dir, join(dataDir, 'secrets')]);
  const mesh = await startMesh({ prepare, config: configWith(scratchDir()) });
  // Applied from here, so that the fixture names no folder of the machine that wrote it.
  const config = configFrom({ config: mesh.file, dataDir: mesh.dataDir });
  const reviewed = { ...(await reviewPolicy({ ...config, policy: own.config.policy }, own.did)), dir: 'policy' };
  await withBus(config, (bus) => applyPolicy(bus, reviewed, { class: 'human', id: 'admin', chain: [] }));
  await plainTool(mesh.client, 'note', () => ({ content: 'noted' }));
  for (const text of ['Remember the blue door.', '/workflow run note'])
    expect((await mesh.client.user(ANA).ask(text)).type).toBe('result');
  await control(mesh, '/subjects', [{ id: 'S-1', family_name: 'Example' }]);
  await control(mesh, '/subjects/S-1/consents', {
    partner: 'globex',
    purpose: 'shipping',
    fields: ['city'],
    until: '2098-01-01',
  });
  await control(mesh, '/revocations', { class: 'human', id: 'eve' });
  await mesh.client.publish('$KV.JOINT_LEDGER.budget=20d', { format: 1, total: 0.25, count: 3, latest: [] });

  mkdirSync(folder);
  writeFileSync(join(folder, 'audit.jsonl'), (await mesh.parley(['audit', 'export'])).stdout);
  writeFileSync(join(folder, 'jwks.json'), (await mesh.parley(['keys', 'public'])).stdout);
  await mesh.of('up').kill('SIGTERM');
  execFileSync('tar', [
    '-czf',
    join(folder, 'data.tar.gz'),
    '--owner=0',
    '--group=0',
    '-C',
    mesh.dataDir,
    'secrets',
    'audit',
    'nats/jetstream',
  ]);
});

test.each(readdirSync(FIXTURES))('what release %s stored opens whole', async (release) => {
  const fixture = (name) => join(FIXTURES, release, name);
  const prepare = (dataDir) => execFileSync('tar', ['-xzf', fixture('data.tar.gz'), '--no-same-owner', '-C', dataDir]);
  const mesh = await startMesh({ prepare, config: configWith(scratchDir()) });
  const ana = mesh.client.user(ANA);

  await ana.ask('Which door?');
  expect(mesh.model.calls.map(({ body }) => body.messages[0].content)).toEqual(['Remember the blue door.']);
  const [{ run_id }] = (await ana.ask('/workflow status')).data;
  expect((await ana.ask(`/workflow status ${run_id}`)).data).toMatchObject({
    output: { said: 'noted' },
    steps: [{ state: 'done' }],
  });
  expect((await mesh.client.user({ user_id: 'eve' }).ask('hello')).code).toBe('revoked');
  expect((await control(mesh, '/subjects/S-1/consents')).body.consents).toMatchObject([
    { state: 'in_force', fields: ['city'] },
  ]);
  expect((await control(mesh, '/partners')).body.partners).toMatchObject([{ contracts: [{ state: 'in_force' }] }]);
  expect((await control(mesh, '/audit/verify', {})).body).toMatchObject({
    verified: true,
    signed_at: expect.any(String),
  });
  const [budget, verified] = await Promise.all([
    mesh.parley(['joint', 'budget']),
    mesh.parley(['audit', 'verify', fixture('audit.jsonl'), '--keys', fixture('jwks.json')]),
  ]);
  expect(budget.stdout + verified.stdout).toMatch(/in 3 rounds\nVerified/);
});
