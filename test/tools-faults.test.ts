import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { catalog, held, STDIO_SERVER, sendCall } from './support/mcp-calls.ts';
import { startMesh } from './support/mesh.ts';
import { finished, ROOT, start } from './support/process.ts';
import { freePort, unique, until } from './support/scratch.ts';
import { calling, promptFor } from './support/tool-script.ts';

let [mesh, client] = [];
beforeAll(async () => {
  mesh = await startMesh();
  ({ client } = mesh);
});

/** Runs agentic-tools beside the mesh, in a process group of its own as a shell would. */
function runTools(agentic_tools, more = {}) {
  const file = join(mesh.dir, `${unique('tools')}.json`);
  writeFileSync(file, JSON.stringify({ http: { port: 0 }, nats: { ack_wait: '1s' }, agentic_tools, ...more }));
  const command = [join(ROOT, 'packages/cli/src/main.ts'), 'run', 'agentic-tools'];
  return start('setsid', [process.execPath, ...command, '--config', file, '--data-dir', mesh.dataDir], {
    env: { TWO_LINES: 'top\nsecret' },
  });
}

async function startTools(agentic_tools = { mcp_servers: { local: STDIO_SERVER } }, more = {}) {
  const running = runTools(agentic_tools, more);
  await running.prints('  Data ');
  return running;
}

function isRunning(pid) {
  try {
    // An orphan stays a zombie where nothing reaps it.
    return !readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z ');
  } catch {
    return false;
  }
}

test('after a SIGKILL the server ends too, a repeatable call runs again with its key, and any other does not', async () => {
  const tools = await startTools({
    mcp_servers: { local: { ...STDIO_SERVER, args: [...STDIO_SERVER.args, '--stubborn'] } },
  });
  await until(async () => (await catalog(client)).hold_again);
  const [once, again] = [held(mesh.dir), held(mesh.dir)];
  const answer = client.user().ask(promptFor(mesh.model, calling(['hold', once.given], ['hold_again', again.given])));
  const [{ pid }, { key }] = [await once.started(), await again.started()];
  await tools.kill('SIGKILL');
  await until(() => !isRunning(pid));

  for (const call of [once, again]) call.release();
  await startTools();
  expect((await answer).content).toMatch(/^Tool error: .*stopped during the call.*outcome is unknown.* \| released$/);
  expect(once.runs()).toHaveLength(1);
  expect(again.runs()).toMatchObject([{ key }, { key }]);
  expect(await client.stored('tool.execute.hold_again')).toMatchObject([{ idempotency_key: key }]);
});

test('Ctrl-C lets a call finish, and one that outlasts the drain is left unknown', async () => {
  const tools = await startTools(undefined, { shutdown_timeout: '3s' });
  const [quick, slow] = [held(mesh.dir), held(mesh.dir)];
  const sent = [await sendCall(client, 'hold', quick.given), await sendCall(client, 'hold', slow.given)];
  const [{ pid }] = [await quick.started(), await slow.started()];

  process.kill(-tools.pid, 'SIGINT');
  await until(async () => !(await fetch(`${tools.stdout.match(/HTTP +(\S+)/)[1]}/readyz`)).ok);
  quick.release();
  expect(await tools.exited).toBe(0);
  expect(await Promise.all(sent.map((call) => call.result()))).toMatchObject([
    { content: 'released' },
    { error: expect.stringMatching(/shut down during the call.*outcome is unknown/), error_kind: 'unknown' },
  ]);
  expect(isRunning(pid)).toBe(false);
});

test('a start withdraws the tools that left the configuration, and keeps those of a server that is down', async () => {
  const url = `http://127.0.0.1:${await freePort()}`;
  const announce = (name, provider) => client.publish(`tool.announce.${name}`, { name, parameters: {}, provider });
  await announce('removed', 'agentic-tools/mcp_servers.gone');
  await announce('resting', 'agentic-tools/mcp_servers.down');
  await announce('foreign', 'someone-else');

  runTools({ mcp_servers: { down: { url } }, http_tools: { added: { url, description: 'New.' } } });
  await expect.poll(async () => Object.keys(await catalog(client)).sort()).toEqual(['added', 'foreign', 'resting']);
});

const url = 'http://127.0.0.1:1';

test.each([
  [{ a: { command: 'no-such-server' } }, /mcp_servers\.a\.command names no-such-server, which is not on PATH/],
  [{ a: { ...STDIO_SERVER, env_from: ['NOT_SET'] } }, /names NOT_SET, which is not set/],
  [{ a: { url, token_env: 'TWO_LINES' } }, /mcp_servers\.a cannot send the header Authorization/],
])('the servers %j are refused in one line', async (mcp_servers, message) => {
  const { code, stderr } = await finished(runTools({ mcp_servers }));
  expect([code, stderr.trim().split('\n')]).toEqual([2, [expect.stringMatching(message)]]);
});

test('two tools with one name stop the start, with the remedy', async () => {
  const { code, stderr } = await finished(
    runTools({ mcp_servers: { a: STDIO_SERVER }, http_tools: { echo: { url, description: 'Echo.' } } }),
  );
  expect(code).toBe(2);
  expect(stderr).toMatch(/http_tools\.echo and mcp_servers\.a both have a tool called echo\. .* a prefix/);
});

test('every mistake in the settings is named', async () => {
  const { code, stderr } = await finished(
    runTools({
      mcp_servers: { a: {}, b: { url, args: ['x'] }, c: { url, headers: { Authorization: 'Bearer pasted' } } },
      http_tools: {
        d: { url: 'http://{host}/', description: 'Anywhere.' },
        e: { url, description: 'Broken.', parameters: { type: 'thing' } },
      },
    }),
  );
  expect(code).toBe(2);
  expect(stderr.trim().split('\n')).toEqual(
    [
      /a needs either a command or a url/,
      /b\.args is for a server with a command/,
      /c\.headers must not hold a secret/,
      /d\.url may have a \{placeholder\} in its path only/,
      /e\.parameters is not a valid JSON Schema/,
    ].map((mistake) => expect.stringMatching(mistake)),
  );
});
