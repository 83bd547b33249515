import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { listen } from '@parley/runtime';
import { decodeProtectedHeader } from 'jose';
import { expect, test } from 'vitest';
import { partnerFile } from './support/contract-mesh.ts';
import { foreignOrg, signedContract } from './support/foreign-org.ts';
import { startMesh } from './support/mesh.ts';
import { sendJson } from './support/model-server.ts';
import { operation, ownOrg } from './support/own-org.ts';
import { parley } from './support/process.ts';
import { cleanUp, freePort, scratchDir } from './support/scratch.ts';

const KEY = 'canary-key';
const inDays = (days) => new Date(Date.now() + days * 864e5).toISOString().slice(0, 10);

async function startModelList() {
  const server = createServer(({ url, headers }, response) => {
    if (headers.authorization !== `Bearer ${KEY}`) return sendJson(response, 401, {});
    sendJson(response, url === '/v1/models' ? 200 : 404, { data: [{ id: 'small:latest' }] });
  });
  cleanUp(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${await listen(server, '127.0.0.1', 0, 'Run the test again')}/v1`;
}

function linesOf({ stdout }) {
  const findings = JSON.parse(stdout);
  expect(findings.filter(({ level, remedy }) => level !== 'ok' && !remedy)).toEqual([]);
  return findings.map(({ level, check, text }) => `${level} ${check}: ${text}`).join('\n');
}

test('status and doctor see services in other processes, and change nothing', async () => {
  const url = await startModelList();
  const mesh = await startMesh({
    layout: 'split',
    services: ['agentic-dispatch'],
    env: { KEY },
    config: { model_registry: { endpoints: { main: { url, model: 'small', api_key_env: 'KEY' } } } },
  });
  const { client } = mesh;
  await client.user().begin('hello');
  await client.publish('user.message.web.x', 'not JSON');
  await client.first('dead.>');
  const { state } = await client.jsm.streams.info('DEAD_LETTERS');
  await client.jsm.streams.update('DEAD_LETTERS', { max_bytes: Math.ceil(state.bytes / 0.9) });
  const consumer = { durable_name: 'agentic-loop-agent-task', filter_subject: 'agent.task.>', ack_policy: 'explicit' };
  await client.jsm.consumers.add('AGENT', consumer);

  const [status, doctor] = await Promise.all([mesh.parley(['status']), mesh.parley(['doctor', '--json'])]);
  for (const row of [/agentic-dispatch +running/, /agentic-loop +stopped +1 +0/, /workflow +off/, /control +unknown/])
    expect(status.stdout).toMatch(row);
  expect(status.stdout).toMatch(/Dead letters +1\n.*DEAD_LETTERS +1 +\d+ B +\d+% of/s);

  expect(doctor.code).toBe(1);
  for (const line of [
    'ok nats: Version',
    'unknown flush',
    'warning storage: DEAD_LETTERS holds',
    'ok services: Running: agentic-dispatch.',
    'fault services: agentic-loop is not running, with 1 message waiting.',
    'warning dead letters',
    'fault audit: There is no audit log',
    'ok models: main',
  ])
    expect(linesOf(doctor)).toContain(line);
  expect(await client.jsm.streams.names().next()).not.toContain('AUDIT_LOG');
});

test('a checkpoint by a revoked key vouches for nothing, and doctor misses a file of checkpoints that is gone', async () => {
  const mesh = await startMesh();
  await mesh.client.user().ask('hello');
  // The sink signs as it stops.
  await mesh.restart('up', 'SIGTERM');
  const verify = async () => (await mesh.api('admin', '/audit/verify', {}, { service: 'control' })).body;
  expect((await verify()).signed_size).toBeGreaterThan(0);

  const file = join(mesh.dataDir, 'audit/checkpoints.jsonl');
  const { kid } = decodeProtectedHeader(JSON.parse(readFileSync(file, 'utf8').trim().split('\n').at(-1)).checkpoint);
  expect((await mesh.parley(['keys', 'revoke', kid])).code).toBe(0);
  await expect.poll(verify).toMatchObject({ verified: true, signed_size: 0 });

  rmSync(file);
  expect(linesOf(await mesh.parley(['doctor', '--json']))).toContain('warning audit: The log agrees with itself');
});

test('without NATS, doctor still checks models, SLIM, keys and contracts', async () => {
  const [acme, globex, url, closed] = [
    await ownOrg('acme'),
    foreignOrg('globex'),
    await startModelList(),
    await freePort(),
  ];
  const contract = async (id, terms) =>
    (await signedContract([acme, globex], { id, operations: { [id]: operation('globex') }, ...terms })).file;
  const exp = Math.floor(Date.now() / 1000) + 3 * 86_400 + 600;
  acme.write({
    'partners/globex': partnerFile(globex, { keys: globex.keys().map((key) => ({ ...key, exp })) }),
    'contracts/ended': await contract('ended', { expires: '2021-01-01' }),
    'contracts/ending': await contract('ending', { expires: inDays(10) }),
    'contracts/old': await contract('renewed', { expires: inDays(10) }),
    'contracts/new': await contract('renewed', { version: '1.1.0', effective: inDays(5) }),
  });
  const endpoints = {
    missing: { url, model: 'large', api_key_env: 'KEY' },
    refused: { url, model: 'small' },
    elsewhere: { url, model: 'small', api_key_env: 'NOT_SET_HERE' },
    down: { url: `http://127.0.0.1:${closed}/v1?key=${KEY}`, model: 'small' },
  };
  const cwd = scratchDir();
  const slim_bridge = { slim_endpoint: `http://127.0.0.1:${closed}` };
  writeFileSync(
    join(cwd, 'parley.yaml'),
    JSON.stringify({ ...acme.config, slim_bridge, model_registry: { endpoints } }),
  );

  const doctor = await parley(['doctor', '--json'], { cwd, env: { KEY } });
  expect(doctor.code).toBe(1);
  for (const line of [
    'fault nats: No mesh has run',
    'fault slim: The node',
    'warning keys: The last sig key of globex expires in 3d.',
    'fault contracts: The contract ended with globex expired',
    'warning contracts: The contract ending with globex expires in',
    'warning models: missing',
    'fault models: refused',
    'unknown models: elsewhere',
    'fault models: down',
  ])
    expect(linesOf(doctor)).toContain(line);
  expect(doctor.stdout).not.toMatch(/renewed|canary/);
});
