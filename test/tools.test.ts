import { realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { listen } from '@parley/runtime';
import { beforeAll, describe, expect, test } from 'vitest';
import { callTool, catalog, held, STDIO_SERVER, sendCall } from './support/mcp-calls.ts';
import { startHttpMcp } from './support/mcp-http.ts';
import { startMesh } from './support/mesh.ts';
import { cleanUp, freePort, scratchDir, slowTest, unique, until } from './support/scratch.ts';
import { calling, promptFor } from './support/tool-script.ts';

const SECRET = 'sk-"tool"-secret';
const UNKNOWN = expect.stringMatching(/outcome is unknown/);

let [mesh, client, remote, remoteDir] = [];
const requests = [];

/** An API that answers with what it got, or as the last part of the path says. */
async function startApi() {
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    requests.push({ method, url, headers, body: await text(request) });
    const wish = url.split('/').at(-1);
    if (wish === 'drop') return request.socket.destroy();
    if (wish === 'huge') return response.end(Buffer.alloc(17 * 2 ** 20, 'x'));
    if (wish === 'binary') return response.setHeader('content-type', 'image/png').end(Buffer.from([0x89, 0xff]));
    response.writeHead(Number(wish) || 200, { location: '/moved' }).end(JSON.stringify(requests.at(-1)));
  });
  cleanUp(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${await listen(server, '127.0.0.1', 0, 'Run the test again')}`;
}

beforeAll(async () => {
  remoteDir = scratchDir();
  remote = await startHttpMcp(remoteDir, SECRET);
  const api = await startApi();
  const byId = { description: 'Orders.', parameters: { required: ['id'] } };
  const agentic_tools = {
    mcp_servers: {
      local: { ...STDIO_SERVER, env: { MODE: 'test' }, env_from: { API_KEY: { secret_env: 'TOOL_SECRET' } } },
      remote: { url: remote.url, token_env: 'TOOL_SECRET', prefix: 'r_' },
      hasty: { url: remote.url, token_env: 'TOOL_SECRET', prefix: 'hasty_', timeout: '1s' },
      files: { command: 'mcp-server-filesystem', args: ['.'] },
    },
    http_tools: {
      post_order: { ...byId, url: `${api}/orders/{id}`, headers_from: { 'X-Key': { secret_env: 'TOOL_SECRET' } } },
      get_order: { ...byId, url: `${api}/orders/{id}?tenant=acme`, method: 'GET' },
      post_nowhere: { url: `http://127.0.0.1:${await freePort()}`, description: 'Nobody listens.' },
    },
    allowed_tools: ['r_*', 'hasty_hold', '*_order', '*_nowhere', 'read_text_file', 'write_file'].concat(
      'echo fail reply big process hold* odd_name broken old new upgrade'.split(' '),
    ),
    approval_required: ['write_*'],
  };
  mesh = await startMesh({
    env: { TOOL_SECRET: SECRET, OTHER_SECRET: 'not for tools' },
    config: (model) => ({
      agentic_tools,
      model_registry: { endpoints: { main: { url: model.url, model: 'scripted', max_tokens: 8_000_000 } } },
    }),
  });
  ({ client } = mesh);
  await until(async () => (await readiness()).ok);
});

const readiness = () => fetch(`${mesh.of('up').url}/readyz`);
const notReady = (reason) => until(async () => (await (await readiness()).text()).includes(reason));
const ask = async (...rounds) => (await client.user().ask(promptFor(mesh.model, ...rounds))).content;
const serverProcess = async () => JSON.parse((await callTool(client, 'process')).content);

test('every page of tools is offered under valid names, without the broken and the disallowed', async () => {
  const tools = await catalog(client);
  expect(Object.keys(tools)).toEqual(expect.arrayContaining(['echo', 'upgrade', 'r_upgrade', 'read_text_file']));
  expect([tools.broken, tools.move_file]).toEqual([undefined, undefined]);
  expect([tools.write_file.approval_required, tools.hasty_hold.timeout_ms]).toEqual([true, 1000]);
  expect(mesh.logs()).toMatch(/"tool":"broken","reason":"its schema is not valid/);
  expect(mesh.logs()).toMatch(/Tools +\d+ on offer/);
  expect(await ask(calling(['odd_name'], ['r_odd_name']))).toBe('odd | odd');
});

test('a stdio server runs beside the configuration, with PATH and what its settings name', async () => {
  const { env, cwd } = await serverProcess();
  expect(env).toEqual({ PATH: process.env.PATH, MODE: 'test', API_KEY: '[secret]' });
  expect(cwd).toBe(realpathSync(mesh.dir));
});

test.each([
  [{ content: [], structuredContent: { no: 4 } }, '{"no":4}'],
  [{ content: [{ type: 'text', text: 'four' }], structuredContent: { no: 4 } }, 'four'],
  [{ content: [{ type: 'resource', resource: { uri: 'note:1', text: 'hello' } }] }, '[Resource note:1]\nhello'],
  [{ content: [{ type: 'resource_link', uri: 'note:2', name: 'Plan' }] }, '[Link to Plan: note:2]'],
  [
    { content: [{ type: 'image', mimeType: 'image/png', data: 'AAAA' }] },
    '[Not shown, because it is not text: image (image/png, 3 bytes)]',
  ],
])('the result %j becomes text', async (result, content) => {
  expect(await callTool(client, 'reply', { result })).toMatchObject({ content });
});

slowTest('a result of 5 MB reaches the model whole, and one far above the limit fails only its own call', async () => {
  writeFileSync(join(mesh.dir, 'big.txt'), 'A "quoted" line.\n'.repeat(320_000));
  const prompt = unique();
  mesh.model.on(prompt, ({ body }) => {
    const { role, content } = body.messages.at(-1);
    return role === 'tool' ? `${content.length} bytes` : calling(['read_text_file', { path: 'big.txt' }]);
  });
  expect((await client.user().ask(prompt)).content).toBe('5440000 bytes');

  const { pid } = await serverProcess();
  expect((await callTool(client, 'big', { bytes: 51_000_000 })).error).toMatch(/too large/);
  expect(await serverProcess()).toMatchObject({ pid });
});

describe.each([
  ['stdio', '', () => mesh.dir],
  ['Streamable HTTP', 'r_', () => remoteDir],
])('over %s', (_, prefix, dir) => {
  test('calls run side by side', async () => {
    const calls = [held(dir()), held(dir()), held(dir())];
    const answer = ask(calling(...calls.map(({ given }) => [`${prefix}hold`, given])));
    await Promise.all(calls.map((call) => call.started()));
    for (const call of calls) call.release();
    expect(await answer).toBe('released | released | released');
  });

  test('cancelling the loop cancels the call at the server', async () => {
    const [user, call] = [client.user(), held(dir())];
    const { loop_id } = await user.begin(promptFor(mesh.model, calling([`${prefix}hold`, call.given])));
    await call.started();
    await user.send(`/cancel ${loop_id}`);
    expect(await call.aborted()).toBe(true);
  });

  test("a tool's error is passed on without the secret", async () => {
    expect(await callTool(client, `${prefix}fail`, { text: `${SECRET} is wrong` })).toMatchObject({
      error: '[secret] is wrong',
      error_kind: 'external',
    });
  });

  test('a changed list is followed', async () => {
    await callTool(client, `${prefix}upgrade`);
    await expect.poll(() => catalog(client)).toHaveProperty(`${prefix}new`);
    await expect.poll(() => catalog(client)).not.toHaveProperty(`${prefix}old`);
    expect(await callTool(client, `${prefix}new`)).toMatchObject({ content: 'new' });
    expect(await callTool(client, `${prefix}old`)).toMatchObject({ error_kind: 'not_found' });
  });
});

test('a call that takes too long is cancelled, and the model learns that its outcome is unknown', async () => {
  const call = held(remoteDir);
  expect(await ask(calling(['hasty_hold', call.given]))).toMatch(/in time.*outcome is unknown.*Check before/);
  await call.aborted();
});

test('a stdio server that dies is started again, and only a repeatable call is run again', async () => {
  const [once, again] = [held(mesh.dir), held(mesh.dir)];
  const sent = [await sendCall(client, 'hold', once.given), await sendCall(client, 'hold_again', again.given)];
  const [{ pid }, { key }] = [await once.started(), await again.started()];
  process.kill(pid, 'SIGKILL');

  expect(await sent[0].result()).toMatchObject({ error: UNKNOWN, error_kind: 'network' });
  expect(await again.started(2)).toMatchObject({ key });
  again.release();
  expect(await sent[1].result()).toMatchObject({ content: 'released' });
  expect(once.runs()).toHaveLength(1);
});

test('a server that will not start holds readiness and its calls, but no other server', async () => {
  const claims = async () => (await client.stored('$KV.AGENT_TOOL_RUNS.>')).map(({ call_id }) => call_id);
  const { pid } = await serverProcess();
  writeFileSync(join(mesh.dir, 'refuse-to-start'), '');
  process.kill(pid, 'SIGKILL');
  await notReady('the MCP server local did not start (exit code 3)');
  expect(mesh.logs()).toContain('no licence for [secret]');

  const waiting = await sendCall(client, 'echo', { text: 'at last' });
  expect(await callTool(client, 'echo', {}, { deadline: new Date(Date.now() + 500) })).toMatchObject({
    error: expect.stringMatching(/was not run/),
  });
  expect(await callTool(client, 'r_echo', { text: 'fine' })).toMatchObject({ content: 'fine' });
  expect(await claims()).not.toContain(waiting.id);

  rmSync(join(mesh.dir, 'refuse-to-start'));
  expect(await waiting.result()).toMatchObject({ content: 'at last' });
  expect(await claims()).toContain(waiting.id);
});

test('an HTTP server that forgot the session gets the call once, in a new session', async () => {
  const call = held(remoteDir);
  call.release();
  remote.forgetSessions();
  expect(await callTool(client, 'r_hold', call.given)).toMatchObject({ content: 'released' });
  expect(call.runs()).toHaveLength(1);
});

test('an HTTP server that goes away leaves a running call unknown, and new calls wait for it', async () => {
  const call = held(remoteDir);
  const running = await sendCall(client, 'r_hold', call.given);
  await call.started();
  await remote.stop();
  expect(await running.result()).toMatchObject({ error: UNKNOWN, error_kind: 'network' });
  await notReady('the MCP server remote cannot be reached (ECONNREFUSED)');

  const waiting = await sendCall(client, 'r_echo', { text: 'back' });
  await remote.resume();
  expect(await waiting.result()).toMatchObject({ content: 'back' });
  expect(call.runs()).toHaveLength(1);
});

describe('HTTP tools', () => {
  test('a POST carries the arguments, the key and the secret, which does not come back', async () => {
    const { content } = await callTool(client, 'post_order', { id: 'A7', item: 'tea' }, { idempotency_key: 'key-1' });
    expect(requests.at(-1)).toMatchObject({
      method: 'POST',
      url: '/orders/A7',
      headers: { 'idempotency-key': 'key-1', 'x-key': SECRET, 'content-type': 'application/json' },
      body: '{"item":"tea"}',
    });
    expect(JSON.parse(content).headers['x-key']).toBe('[secret]');
  });

  test('arguments stay inside their part of the URL', async () => {
    await callTool(client, 'get_order', { id: '../a?b#c', tags: ['x&y', 'z'] });
    expect(requests.at(-1).url).toBe('/orders/..%2Fa%3Fb%23c?tenant=acme&tags=x%26y&tags=z');
    for (const given of [{ id: '..' }, { id: 1, tenant: 'globex' }]) {
      expect(await callTool(client, 'get_order', given)).toMatchObject({ error_kind: 'invalid_args' });
    }
  });

  test.each([
    ['302', { error: expect.stringMatching(/redirect was not followed/) }],
    ['403', { error_kind: 'permission' }],
    ['500', { error: expect.stringMatching(/^HTTP 500: /), error_kind: 'external' }],
    ['504', { error: UNKNOWN }],
    ['drop', { error: UNKNOWN, error_kind: 'network' }],
    ['huge', { error: expect.stringMatching(/above the limit/) }],
    ['binary', { content: expect.stringMatching(/image\/png, 2 bytes/) }],
  ])('the reply %s is reported after one request', async (id, result) => {
    const before = requests.length;
    expect(await callTool(client, 'post_order', { id })).toMatchObject(result);
    expect(requests).toHaveLength(before + 1);
  });

  test('a server that refuses the connection has certainly not acted', async () => {
    expect((await callTool(client, 'post_nowhere')).error).toMatch(/was not run.*ECONNREFUSED/);
  });
});

test("the logs hold no secret, argument or result, and none of a running server's output", async () => {
  const said = unique('private');
  expect(await ask(calling(['echo', { text: said }]))).toBe(said);
  expect(mesh.logs()).not.toMatch(new RegExp(`${said}|-secret|server log`));
});
