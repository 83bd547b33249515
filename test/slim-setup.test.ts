import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { listen } from '@parley/runtime';
import { expect, test } from 'vitest';
import { finished, parley, ROOT, start, startParley } from './support/process.ts';
import { cleanUp, freePort, scratchDir } from './support/scratch.ts';

const EXAMPLE = join(ROOT, 'examples/slim-partner');
const env = { SLIM_SECRET: 's'.repeat(32), SHORT_SECRET: 'too-short-a-secret' };

function flagsFor(text) {
  const dir = scratchDir();
  writeFileSync(join(dir, 'parley.yaml'), text);
  return ['--config', join(dir, 'parley.yaml'), '--data-dir', join(dir, 'data'), '--port', '0'];
}

const up = (slim_bridge) => parley(['up', ...flagsFor(JSON.stringify({ slim_bridge }))], { env });

test('the example partner gets its result, each time it is run', async () => {
  const port = await freePort();
  const config = readFileSync(join(EXAMPLE, 'parley.yaml'), 'utf8').replace('46357', port);
  const mesh = startParley(['up', ...flagsFor(config)], { env });
  await mesh.prints(`http://127.0.0.1:${port} (hosted here), as acme/parley/bridge`);

  for (const prompt of ['first', 'second']) {
    const options = { env: { ...env, SLIM_ENDPOINT: `http://127.0.0.1:${port}` } };
    const run = await finished(start(process.execPath, [join(EXAMPLE, 'partner.mjs'), prompt], options));
    expect(run).toMatchObject({ code: 0, stdout: expect.stringContaining(`You said: ${prompt}`) });
  }
  expect(await mesh.kill('SIGINT')).toBe(0);
});

test('each mistake in the settings is named with its file, key and fix', async () => {
  const { code, stderr } = await up({
    slim_endpoint: 'grpc://node',
    name: 'bridge',
    identity_provider: 'spire',
    max_message_bytes: 2 ** 22,
    groups: [{ id: 'a', moderator: true }, { id: 'b', moderator: false, members: 'x/y/z' }, { id: 'c/d' }],
  });
  expect(code).toBe(2);
  for (const words of [
    'slim_endpoint must be a URL like',
    'name must be a SLIM name of three parts',
    'identity_provider must be one of local',
    'max_message_bytes must be between',
    'groups.0.members is needed to moderate',
    'groups.1.moderator cannot be false with members',
    'groups.2.id holds a /',
  ]) {
    expect(stderr).toContain(`parley.yaml:1: slim_bridge.${words}`);
  }
});

test.each([
  [{ group_ids: ['a'] }, 'shared_secret_env is missing'],
  [{ group_ids: ['a'], shared_secret_env: 'SHORT_SECRET' }, 'shared_secret_env names a secret of under 32 characters'],
  [{ groups: { id: 'a', roles: 'poet' }, shared_secret_env: 'SLIM_SECRET' }, 'groups.0.roles names poet'],
  [{ groups: [{ id: 'a' }, { id: 'a' }] }, 'groups.1 repeats the id a'],
  [{ host_node: true, slim_endpoint: 'https://127.0.0.1:1' }, 'slim_endpoint must be http or ws with host_node'],
])('%j exits 2', async (settings, words) => {
  const { code, stderr } = await up(settings);
  expect([code, stderr]).toEqual([2, expect.stringContaining(`slim_bridge.${words}`)]);
  expect(stderr).not.toContain(env.SHORT_SECRET);
});

test('a busy port for the hosted node gives one line', async () => {
  const server = createServer();
  const port = await listen(server, '127.0.0.1', 0, 'Run the test again');
  cleanUp(() => server.close());
  expect(await up({ host_node: true, slim_endpoint: `http://127.0.0.1:${port}` })).toMatchObject({
    code: 1,
    stderr: `parley: Port ${port} on 127.0.0.1 is in use. Stop what uses it, or choose another in slim_bridge.slim_endpoint.\n`,
  });
});

test('with no group and no node to host, the bridge has nothing to do', async () => {
  expect(await parley(['run', 'slim-bridge', ...flagsFor('{}')])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('slim-bridge has nothing to do'),
  });
});
