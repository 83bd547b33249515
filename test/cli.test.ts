import { existsSync, globSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from 'nats';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { DispatchSettings } from '../services/agentic-dispatch/src/settings.ts';
import { embeddedAccess, startMesh } from './support/mesh.ts';
import { sendJson, startModel } from './support/model-server.ts';
import { parley, startParley } from './support/process.ts';
import { freePort, scratchDir } from './support/scratch.ts';

async function up(cwd, args = [], env = {}) {
  const running = startParley(['up', '--port', '0', ...args], { cwd, env });
  await running.prints('Parley is ready');
  return running;
}

describe('with no configuration', () => {
  let [cwd, running] = [];
  beforeAll(async () => {
    cwd = scratchDir();
    running = await up(cwd);
  });

  test('the banner says where things listen, what answers and what to type', () => {
    expect(running.stdout).toMatch(/HTTP +http:\/\/127\.0\.0\.1:\d+\n +NATS +nats:\/\/127\.0\.0\.1:\d+/);
    expect(running.stdout).toContain('not a language model');
    expect(running.stdout).toContain('send "hello"');
  });

  test('send prints the answer alone, and the answer says what it is', async () => {
    const { code, stdout, stderr } = await parley(['send', 'hello', 'there'], { cwd });
    expect([code, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/^You said: hello there\n\(Message 1 .*not a language model.*\)\n$/);
  });

  test('send reads standard input, prints JSON, and carries on a named conversation', async () => {
    await parley(['send', 'first', '--conversation', 'my notes'], { cwd });
    const { stdout } = await parley(['send', '-', '--conversation', 'my notes', '--json', '--user', 'ana'], {
      cwd,
      input: 'piped',
    });
    expect(JSON.parse(stdout)).toMatchObject({
      type: 'result',
      user_id: 'ana',
      content: expect.stringContaining('piped\n(Message 1'),
    });
    expect((await parley(['send', 'second', '--conversation', 'my notes'], { cwd })).stdout).toContain('Message 2');
  });

  test('chat holds one conversation, and keeps control characters off the terminal', async () => {
    const { code, stdout } = await parley(['chat'], { cwd, input: 'one\n\n/help\ntwo \x1b[2J\n' });
    expect(code).toBe(0);
    expect(stdout).toMatch(/You said: one.*Available commands.*You said: two \uFFFD\[2J\n\(Message 2/s);
  });

  test('an error response goes to standard error, with exit code 1', async () => {
    expect(await parley(['send', '/nope'], { cwd })).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('Unknown command'),
    });
  });

  test('the embedded server flushes every write, and takes only the generated credentials', async () => {
    const dataDir = join(cwd, '.parley');
    expect(JSON.parse(readFileSync(join(dataDir, 'nats/nats.conf'), 'utf8')).jetstream.sync_interval).toBe('always');
    const { servers, pass } = embeddedAccess(dataDir);
    await expect(connect({ servers })).rejects.toThrow(/authorization/i);
    for (const file of ['nats/nats.conf', ...globSync('secrets/**', { cwd: dataDir })]) {
      expect(statSync(join(dataDir, file)).mode & 0o077).toBe(0);
    }
    expect(running.stdout + running.stderr).not.toContain(pass);
  });

  test('a second mesh in the same directory, or on the same port, is refused in one line', async () => {
    const port = running.stdout.match(/HTTP +\S+:(\d+)/)[1];
    expect(await parley(['up', '--port', '0'], { cwd })).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^parley: A mesh is already running.*\n$/),
    });
    expect(await parley(['up', '--port', port], { cwd: scratchDir() })).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(`^parley: Port ${port} on 127.0.0.1 is in use.*--port.*\n$`),
    });
    expect((await parley(['send', 'unharmed'], { cwd })).code).toBe(0);
  });
});

test('the embedded server does not outlive a parent that is killed', async () => {
  const cwd = scratchDir();
  const running = await up(cwd);
  const access = embeddedAccess(join(cwd, '.parley'));
  const watcher = await connect({ ...access, reconnect: false });
  await running.kill('SIGKILL');
  await watcher.closed();
  await expect(connect(access)).rejects.toThrow('CONNECTION_REFUSED');
  expect(await parley(['send', 'anyone?'], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^parley: No mesh is running.*\n$/),
  });
});

test.each(['ollama', 'openai'])('--model %s:NAME needs no config file', async (provider) => {
  const [cwd, model] = [scratchDir(), await startModel()];
  const env = { OLLAMA_HOST: new URL(model.url).host, OPENAI_BASE_URL: model.url, OPENAI_API_KEY: 'sk-test' };
  expect((await up(cwd, ['--model', `${provider}:qwen3:8b`], env)).stdout).not.toContain('stand-in');
  expect((await parley(['send', 'hi'], { cwd })).stdout).toBe('re: hi\n');
  expect(model.calls[0].body.model).toBe('qwen3:8b');
  expect(model.calls[0].headers.authorization).toBe(provider === 'openai' ? 'Bearer sk-test' : undefined);
});

test('send finds a mesh on an external server through the data directory alone', async () => {
  const mesh = await startMesh({ layout: 'split', services: ['up'] });
  mesh.model.on('refuse', ({ response }) => sendJson(response, 400, { error: { message: 'bad request' } }));
  mesh.model.hold('slow');
  const send = (...args) => parley(['send', ...args, '--data-dir', mesh.dataDir], { cwd: scratchDir() });
  expect((await send('hi')).stdout).toBe('re: hi\n');
  expect(await send('refuse')).toMatchObject({ code: 1, stderr: expect.stringContaining('400 bad request') });
  expect(await send('slow', '--timeout', '200ms')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--timeout'),
  });
});

test('init writes a configuration that runs, and never overwrites one', async () => {
  const cwd = scratchDir();
  expect((await parley(['init'], { cwd })).code).toBe(0);
  await up(cwd);
  const written = readFileSync(join(cwd, 'parley.yaml'), 'utf8');
  expect((await parley(['init'], { cwd })).code).toBe(2);
  expect(DispatchSettings.parse(parse(written).agentic_dispatch).permissions).toEqual(
    DispatchSettings.parse({}).permissions,
  );

  writeFileSync(join(cwd, 'all.yaml'), written.split('\n').slice(3).join('\n').replace(/^# /gm, ''));
  expect(await parley(['token', '--user', 'ana', '--config', 'all.yaml'], { cwd })).toMatchObject({
    code: 0,
    stderr: '',
  });
});

test.each([
  [['bogus'], "unknown command 'bogus'"],
  [['send'], 'missing required argument'],
  [['token'], '--user'],
  [['run', 'nothing'], 'agentic-loop'],
  [['up', '--port', 'high'], '0 to 65535'],
  [['up', '--model', 'gpt'], 'ollama:NAME or openai:NAME'],
  [['up', '--model', 'openai:gpt-4o'], 'Export OPENAI_API_KEY'],
  [['up', '--config', 'absent.yaml'], 'absent.yaml cannot be read'],
])('parley %j exits 2 and says why', async (args, why) => {
  const cwd = scratchDir();
  expect(await parley(args, { cwd, env: { OPENAI_API_KEY: '' } })).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(why),
  });
  expect(existsSync(join(cwd, '.parley'))).toBe(false);
});

test.each([
  [
    'agentic_dispatch: { permissions: { submit_task: } }',
    'parley.yaml:1: agentic_dispatch.permissions.submit_task is empty. Give it a value, or remove it for the default.',
  ],
  ['http: { prot: 1 }', 'parley.yaml:1: http.prot is not a setting. Did you mean port?'],
  [
    'model_registry: { endpoints: { a: { provider: openai, model: m, api_key_env: NOT_SET } } }',
    'parley.yaml: model_registry.endpoints.a.api_key_env names NOT_SET, which is not set. Export NOT_SET and start again.',
  ],
  [
    'model_registry: { endpoints: { main: { provider: ollama, model: m } }, defaults: { model: mian } }',
    'parley.yaml: model_registry.defaults.model names mian, which is not a configured model. Did you mean main?',
  ],
  [
    'agentic_dispatch: { default_role: wizard }',
    'parley.yaml: agentic_dispatch.default_role names wizard. Add that under agents.',
  ],
])('the mistake in %s is one line, and exit code 2', async (text, line) => {
  const cwd = scratchDir();
  writeFileSync(join(cwd, 'parley.yaml'), text);
  expect(await parley(['up', '--port', '0'], { cwd })).toEqual({ code: 2, stdout: '', stderr: `parley: ${line}\n` });
});

test('an unreachable NATS is one line, and exit code 1', async () => {
  const [cwd, url] = [scratchDir(), `nats://127.0.0.1:${await freePort()}`];
  writeFileSync(join(cwd, 'parley.yaml'), `nats: { url: "${url}", connect_timeout: 100ms }`);
  expect(await parley(['up', '--port', '0'], { cwd })).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(`^parley: Cannot connect to NATS at ${url}.*\n$`),
  });
});

test('a token made in a directory where no mesh has run comes with a warning', async () => {
  expect(await parley(['token', '--user', 'ana'], { cwd: scratchDir() })).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('No mesh has run'),
  });
});

test('--help names every command', async () => {
  const { code, stdout } = await parley(['--help']);
  expect(code).toBe(0);
  for (const command of [
    'up',
    'run',
    'send',
    'chat',
    'loops',
    'trajectory',
    'approvals',
    'approve',
    'reject',
    'token',
    'init',
  ])
    expect(stdout).toMatch(new RegExp(`^  ${command} `, 'm'));
});
