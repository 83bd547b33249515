import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { issueToken, openKeys, publicJwks, tokenKey } from '@parley/identity';
import { checkBackup, openTarget, restoreStreams } from '@parley/runtime';
import { beforeAll, expect, test } from 'vitest';
import { refuseOtherKeys } from '../packages/cli/src/backup/own-files.ts';
import { refuseExpired } from '../packages/cli/src/backup/refuse-expired.ts';
import { partnerFile } from './support/contract-mesh.ts';
import { foreignOrg, signedContract } from './support/foreign-org.ts';
import { embeddedAccess, startMesh } from './support/mesh.ts';
import { startNats } from './support/nats-server.ts';
import { operation, ownOrg } from './support/own-org.ts';
import { connectPlain } from './support/plain-client.ts';
import { parley, startParley } from './support/process.ts';
import { cleanUp, scratchDir, until } from './support/scratch.ts';
import { calling, plainTool, promptFor } from './support/tool-script.ts';

const BUDGET = '$KV.JOINT_LEDGER.spent';
const PEOPLE = ['ana', 'bo', 'cy'];
const chatOf = (client, user_id) => client.user({ user_id, channel_id: user_id });
const serveTools = async (client) => ({
  writes: await plainTool(client, 'write', () => ({ content: 'written' }), { approval_required: true }),
  notes: await plainTool(client, 'note', () => ({ content: 'noted' })),
});

let [mesh, dir, made, consent, waiting, run, keys, token] = [];
/** How many answers each person has had. */
const answered = {};

async function control({ stdout }, path, body = undefined) {
  const request = {
    method: body ? 'POST' : 'GET',
    headers: { authorization: `Bearer ${token}` },
    body: JSON.stringify(body),
  };
  return (await fetch(`${stdout.match(/HTTP +(\S+)/)[1]}/control${path}`, request)).json();
}

/** It listens for the answer, because reading the stream for it all through a pause is costly. */
async function say(client, name, text) {
  const { message_id } = await chatOf(client, name).send(text);
  await until(() => client.heard.some((response) => response.message_id === message_id && response.final));
}

beforeAll(async () => {
  const workflows = scratchDir();
  const steps = { first: { tool: 'note' }, second: { tool: 'note', after: 'first', approval: 'Sure?' } };
  writeFileSync(join(workflows, 'twice.json'), JSON.stringify({ steps }));
  const [acme, globex] = [await ownOrg('acme'), foreignOrg('globex')];
  const contract = await signedContract([acme, globex], { operations: { quote: operation('globex') } });
  acme.write({ 'partners/globex': partnerFile(globex, { groups: [] }), 'contracts/freight': contract.file });
  mesh = await startMesh({
    config: { ...acme.config, workflow: { dir: workflows }, agents: { general: { tools: ['write'] } } },
  });
  const { client } = mesh;
  await serveTools(client);

  token = await issueToken(tokenKey({ ...acme.config, http: {}, dataDir: mesh.dataDir }), 'admin', 600_000);
  await control(mesh.of('up'), '/subjects', [{ id: 'S-1', family_name: 'Example' }]);
  const grant = { partner: 'globex', purpose: 'shipping', fields: ['visits'], until: '2099-01-01' };
  consent = await control(mesh.of('up'), '/subjects/S-1/consents', grant);
  await client.publish(BUDGET, { format: 1, total: 0.25, count: 3, latest: [] });
  waiting = await chatOf(client, 'wen').begin(promptFor(mesh.model, calling(['write'])));
  run = await chatOf(client, 'rui').begin('/workflow run twice {}');
  for (const { loop_id } of [waiting, run]) await client.first(`agent.approval_pending.${loop_id}`);

  let isTalking = true;
  const talking = PEOPLE.map(async (name) => {
    for (let turn = 1; isTalking && turn <= 8; turn++) {
      await say(client, name, `${name} ${turn}`);
      answered[name] = turn;
      // A few turns are enough before the backup's process is up.
      if (turn === 2) await until(() => made);
    }
  });
  await until(() => PEOPLE.every((name) => answered[name] === 2));
  dir = join(scratchDir(), 'backup');
  const backingUp = startParley(['backup', dir, '--config', mesh.file, '--data-dir', mesh.dataDir]);
  await backingUp.prints('AUDIT_LOG');
  made = backingUp;
  await backingUp.exited;
  isTalking = false;
  await Promise.all(talking);
  keys = publicJwks((await openKeys(acme.config))());
});

/** The same mesh's configuration, for another data directory with no keys, and perhaps another server. */
function elsewhere(nats = {}) {
  const home = scratchDir();
  const [file, dataDir] = [join(home, 'parley.json'), join(home, 'data')];
  const config = JSON.parse(readFileSync(mesh.file, 'utf8'));
  writeFileSync(file, JSON.stringify({ ...config, org: { id: 'acme' }, nats: { ...config.nats, ...nats } }));
  const flags = ['--config', file, '--data-dir', dataDir];
  return { home, dataDir, flags, parley: (...args) => parley([...args, ...flags]) };
}

test('a backup of a working mesh tells its progress, is private, and leaves nothing paused', async () => {
  expect(await made.exited, made.stderr).toBe(0);
  expect(made.stderr).toMatch(/AGENT: [\d.]+ KiB copied/);
  expect(made.stdout).toContain('private keys');
  expect(statSync(dir).mode & 0o777).toBe(0o700);
  expect(new Set(readdirSync(dir).map((file) => statSync(join(dir, file)).mode & 0o777))).toEqual(new Set([0o600]));
  expect((await mesh.client.jsm.consumers.list('AGENT').next()).filter(({ paused }) => paused)).toEqual([]);
});

test('status counts what waits', async () => {
  const status = JSON.parse((await mesh.parley(['status', '--json'])).stdout);
  expect(status.loops).toMatchObject({ by_state: { awaiting_approval: 1 }, waiting_approvals: 1 });
  expect(status.runs).toMatchObject({ unfinished: 1, waiting_approvals: 1 });
  expect(status.audit.records).toBeGreaterThan(0);
  expect(status.streams).toContainEqual(expect.objectContaining({ name: 'AUDIT_LOG', max_bytes: 10 * 2 ** 30 }));
});

test('doctor finds no fault in a mesh that works', async () => {
  const { code, stdout } = await mesh.parley(['doctor']);
  expect(stdout).toMatch(/ok +flush .*ok +audit +The log verifies/s);
  expect(code, stdout).toBe(0);
});

test('a restored mesh has everything, goes on where it was, and does nothing twice', async () => {
  const place = elsewhere();
  const restored = await place.parley('restore', dir);
  expect(restored, restored.stderr).toMatchObject({ code: 0, stdout: expect.stringContaining('audit log verifies') });
  expect(statSync(join(place.dataDir, 'secrets', 'keys.json')).mode & 0o777).toBe(0o600);
  await mesh.client.settled();
  mesh.model.calls.length = 0;

  const up = startParley(['up', ...place.flags]);
  await up.prints('Parley is ready');
  const client = await connectPlain(embeddedAccess(place.dataDir));
  const { writes, notes } = await serveTools(client);

  for (const name of PEOPLE) {
    await say(client, name, `${name} again`);
    const asked = (await client.stored(`user.message.web.${name}`)).map(({ content }) => content);
    const answers = (await client.stored(`user.response.web.${name}`)).filter(({ final }) => final);
    expect(answers.map(({ content }) => content)).toEqual(asked.map((text) => `re: ${text}`));
    const history = mesh.model.callsFor(`${name} again`)[0].body.messages.filter(({ role }) => role === 'user');
    expect(history.map(({ content }) => content)).toEqual(asked);
    expect(asked.slice(0, 2)).toEqual([`${name} 1`, `${name} 2`]);
    // Only the turn that was under way may still have needed the model.
    expect(asked.slice(0, -2).flatMap(mesh.model.callsFor)).toEqual([]);
  }

  const admin = chatOf(client, 'admin');
  const approvals = (await admin.ask('/approvals')).data;
  expect(approvals).toHaveLength(2);
  for (const { call_id } of approvals) await admin.ask(`/approve ${call_id}`);
  expect((await chatOf(client, 'wen').answerTo(waiting)).content).toBe('written');
  expect((await chatOf(client, 'rui').answerTo(run)).type).toBe('result');
  expect([writes.length, notes.length]).toEqual([1, 1]);

  expect((await control(up, '/subjects/S-1/consents')).consents).toMatchObject([{ id: consent.id, partner: 'globex' }]);
  expect(await client.stored(BUDGET)).toMatchObject([{ total: 0.25 }]);

  const [log, jwks] = ['audit.jsonl', 'jwks.json'].map((name) => join(place.home, name));
  const { stdout } = await place.parley('audit', 'export');
  writeFileSync(log, stdout);
  writeFileSync(jwks, JSON.stringify(keys));
  expect((await parley(['audit', 'verify', log, '--keys', jwks])).code).toBe(0);
  const records = stdout.trim().split('\n').slice(0, -1).map(JSON.parse);
  expect(records.filter(({ type }) => type.startsWith('source.'))).toEqual([]);
  expect(new Set(records.map(({ source }) => `${source.stream} ${source.seq}`)).size).toBe(records.length);
  const tasks = await client.stored('agent.task.>');
  expect(records.filter(({ type }) => type === 'task.submitted')).toHaveLength(tasks.length);

  await expect(openTarget({ dataDir: place.dataDir, nats: {} })).rejects.toThrow('A mesh is already running');
});

test('a restore into an external server that fails half way holds the mesh back, and can be run again', async () => {
  const server = await startNats();
  const client = await connectPlain({ servers: server.url });
  await client.jsm.streams.add({ name: 'OTHER', subjects: ['dead.>'] });
  const place = elsewhere({ url: server.url, retention: '30d' });

  const { link, close } = await openTarget({ nats: { url: [server.url], connect_timeout: 3000 } });
  cleanUp(close);
  const { streams } = await checkBackup(dir, () => {});
  const restore = () => restoreStreams(link, { dir, streams, limits: {}, finish() {}, onNote() {}, onBytes() {} });

  await expect(restore()).rejects.toThrow('DEAD_LETTERS could not be restored');
  expect(await place.parley('run', 'agentic-loop')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('has not finished'),
  });

  await client.jsm.streams.delete('OTHER');
  const again = await place.parley('restore', dir);
  expect(again, again.stderr).toMatchObject({ code: 0, stdout: expect.stringContaining('audit log verifies') });
  const first = ({ jsm }) => jsm.streams.getMessage('USER', { seq: 1 }).then(({ timestamp }) => timestamp);
  expect(await first(client)).toBe(await first(mesh.client));
  const [{ config }, consumer] = await Promise.all([
    client.jsm.streams.info('AGENT'),
    client.jsm.consumers.info('AGENT', 'agentic-model-agent-request-all'),
  ]);
  expect(config).toMatchObject({ max_age: 30 * 864e11 });
  expect(config.metadata.parley_stream_id).toBe(
    (await mesh.client.jsm.streams.info('AGENT')).config.metadata.parley_stream_id,
  );
  expect(consumer.paused).toBeFalsy();
  expect(consumer.delivered.stream_seq).toBeGreaterThan(0);

  await expect(restore()).rejects.toThrow('NATS is not empty');
});

test('a backup that is cut off, damaged or too new is refused before anything is written', async () => {
  const edit = (file, change) => writeFileSync(file, change(readFileSync(file, 'latin1')), 'latin1');
  const faults = {
    'no manifest.json': (copy) => rmSync(join(copy, 'manifest.json')),
    'manifest.json is damaged': (copy) => edit(join(copy, 'manifest.json'), (text) => text.replace('"USER"', '"USES"')),
    'later release': (copy) => edit(join(copy, 'manifest.json'), (text) => text.replace('"format": 1', '"format": 2')),
    'keys.json is missing': (copy) => rmSync(join(copy, 'keys.json')),
    'AGENT.snapshot is cut off': (copy) => truncateSync(join(copy, 'AGENT.snapshot'), 100),
    'USER.snapshot is cut off or damaged': (copy) =>
      edit(join(copy, 'USER.snapshot'), (text) => text.replace('S2', 'S3')),
  };
  let copy = '';
  for (const [words, damage] of Object.entries(faults)) {
    copy = scratchDir();
    cpSync(dir, copy, { recursive: true });
    damage(copy);
    await expect(checkBackup(copy, () => {})).rejects.toThrow(words);
  }
  const place = elsewhere();
  expect((await place.parley('restore', copy)).code).toBe(1);
  expect(existsSync(place.dataDir)).toBe(false);
});

test('a backup whose conversations would expire at once is refused', async () => {
  const old = { ...(await checkBackup(dir, () => {})), created_at: new Date(Date.now() - 9.5 * 864e5).toISOString() };
  expect(() => refuseExpired({ nats: {} }, old)).toThrow('Set nats.retention to at least 17d');
  expect(() => refuseExpired({ nats: { retention: 17 * 864e5 } }, old)).not.toThrow();
});

test('a stopped mesh is backed up without its secrets, and that is restored only beside its own keys', async () => {
  await mesh.of('up').kill('SIGTERM');
  const bare = scratchDir();
  expect((await mesh.parley(['backup', bare, '--no-secrets'])).code).toBe(0);
  expect(readdirSync(bare).filter((file) => !file.endsWith('.snapshot'))).toEqual([
    'checkpoints.jsonl',
    'manifest.json',
  ]);

  const [manifest, other] = [await checkBackup(bare, () => {}), { org: {}, dataDir: scratchDir() }];
  await expect(refuseOtherKeys(other, manifest)).rejects.toThrow('holds no keys');
  await openKeys(other);
  await expect(refuseOtherKeys(other, manifest)).rejects.toThrow('are those of');
});
