import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { openChannel } from '@parley/client';
import { SignJWT } from 'jose';
import { beforeAll, expect, test } from 'vitest';
import { startMesh } from './support/mesh.ts';
import { cleanUp, unique, until } from './support/scratch.ts';
import { calling, plainTool, promptFor } from './support/tool-script.ts';

let [mesh, client, api] = [];
beforeAll(async () => {
  mesh = await startMesh({
    config: (model) => ({
      model_registry: { endpoints: { main: { url: model.url, model: 'scripted', stream: true } } },
    }),
  });
  [client, api] = [mesh.client, `${mesh.of('agentic-dispatch').url}/agentic-dispatch`];
});

async function bearer(sub, lifetime = '30d') {
  const token = await new SignJWT({ sub, aud: 'parley-api' })
    .setProtectedHeader({ alg: 'HS256', typ: 'parley-user+jwt' })
    .setExpirationTime(lifetime)
    .sign(readFileSync(join(mesh.dataDir, 'secrets/token-secret')));
  return { authorization: `Bearer ${token}` };
}

/** Reads server-sent events as they come. A `body` makes it a POST. */
async function listen(path, headers, body = undefined) {
  const leave = new AbortController();
  cleanUp(() => leave.abort());
  const request = { method: body ? 'POST' : 'GET', headers, body: JSON.stringify(body), signal: leave.signal };
  const response = await fetch(api + path, request);
  const stream = {
    headers: response.headers,
    text: '',
    events: () =>
      [...stream.text.matchAll(/^event: (.*)\ndata: (.*)\n\n/gm)].map(([, event, data]) => ({
        event,
        ...JSON.parse(data),
      })),
    next: (wanted) => until(() => stream.events().find(wanted)),
  };
  const ended = (async () => {
    for await (const text of response.body.pipeThrough(new TextDecoderStream())) stream.text += text;
  })().catch(() => {});
  return Object.assign(stream, { ended });
}

async function activity(user, lifetime = undefined) {
  const stream = await listen('/activity', { ...(await bearer(user, lifetime)), 'x-request-id': 'r-1' });
  await stream.next(({ event }) => event === 'sync_complete');
  return stream;
}

test("/activity replays, then follows the caller's loops with their text, and never another user's", async () => {
  const [ana, bob] = ['ana', 'bob'].map((user_id) => client.user({ user_id }));
  const [earlier, hidden] = await Promise.all([ana.ask('remembered words'), bob.ask('private one')]);
  const [own, all] = await Promise.all([activity('ana'), activity('admin')]);
  expect(own.text).toMatch(/^retry: 5000\n/);
  expect(own.headers.get('x-request-id')).toBe('r-1');
  expect(own.events()).toMatchObject([
    { event: 'connected', client_id: expect.any(String) },
    { event: 'activity', type: 'loop_completed', loop_id: earlier.in_reply_to },
    { event: 'sync_complete' },
  ]);

  const alsoHidden = await bob.ask('private two');
  const release = mesh.model.hold('a b');
  const { loop_id } = await ana.begin('a b');
  await own.next(({ type }) => type === 'loop_created');
  release();
  const completed = await own.next((each) => each.type === 'loop_completed' && each.loop_id === loop_id);
  expect(completed.data).toMatchObject({ state: 'complete', result: 're: a b', user_id: 'ana' });
  expect(JSON.stringify(completed)).not.toContain('remembered');
  const live = own.events().slice(3);
  expect(live.flatMap(({ type }) => type ?? [])).toEqual(['loop_created', 'loop_updated', 'loop_completed']);
  expect(live.map(({ content_delta = '' }) => content_delta).join('')).toBe('re: a b');

  const loops = await client.js.views.kv('AGENT_LOOPS');
  for (const id of [hidden.in_reply_to, loop_id]) await loops.delete(id);
  expect(await own.next(({ type }) => type === 'loop_deleted')).toMatchObject({ loop_id });
  for (const secret of ['private', 'bob', hidden.in_reply_to, alsoHidden.in_reply_to]) {
    expect(own.text).not.toContain(secret);
    await until(() => all.text.includes(secret));
  }
});

test('a reader that does not read is cut off, and others are served', async () => {
  const [user, release] = [client.user(), mesh.model.hold('flood')];
  const { loop_id } = await user.begin('flood');
  const [response] = await once(get(`${api}/activity`, { headers: await bearer(user.user_id) }), 'response');
  let head = '';
  await until(() => {
    head += response.read() ?? '';
    return head.includes('sync_complete');
  });

  const chunk = JSON.stringify({ request_id: `${loop_id}:req:1`, content_delta: 'x'.repeat(200_000) });
  for (let sent = 0; sent < 100; sent++) client.nc.publish(`agent.stream.${loop_id}:req:1`, chunk);
  expect((await client.user().ask('still here')).type).toBe('result');
  const [error] = await once(response.resume(), 'error');
  expect(error.code).toBe('ECONNRESET');
  release();
});

test.each([
  ['?stream=true', {}],
  ['', { accept: 'text/event-stream' }],
])('POST /message%s %j streams the status, a prompt, the text and the answer', async (query, headers) => {
  const tool = unique('tool');
  await plainTool(client, tool, () => ({ content: 'it is done' }), { approval_required: true });
  const content = promptFor(mesh.model, calling([tool]));
  const stream = await listen(`/message${query}`, { ...(await bearer('ana')), ...headers }, { content });
  const { actions } = await stream.next(({ event }) => event === 'prompt');
  await client.user({ user_id: 'admin' }).ask(actions[0].id);
  await stream.ended;
  const events = stream.events();
  expect([...new Set(events.map(({ event }) => event))]).toEqual(['status', 'prompt', 'delta', 'result']);
  expect(events.flatMap(({ event, content }) => (event === 'delta' ? content : [])).join('')).toBe('it is done');
  expect(events.at(-1)).toMatchObject({ content: 'it is done', final: true });
});

test("the client's ask streams only when asked to", async () => {
  const channel = await openChannel('web', { dataDir: mesh.dataDir });
  cleanUp(() => channel.close());
  async function streamed(stream) {
    let text = '';
    const onProgress = ({ type, content }) => {
      if (type === 'stream') text += content;
    };
    await channel.ask({ channel_id: unique(), user_id: 'ana', content: 'one two' }, { stream, onProgress });
    return text;
  }
  expect([await streamed(true), await streamed(undefined)]).toEqual(['re: one two', '']);
});

test('parley chat prints the text of each round once', async () => {
  await plainTool(client, 'look', () => ({ content: 'found \x1b[2J it' }));
  const input = `${promptFor(mesh.model, { ...calling(['look']), content: 'Let me look.' })}\n`;
  expect((await mesh.parley(['chat'], { input })).stdout).toBe('Let me look.\nfound \uFFFD[2J it\n');
});

test('parley loops and parley trajectory show your own loops only', async () => {
  const { in_reply_to: id } = await client.user({ channel_type: 'cli', user_id: 'dora' }).ask('steps');
  const [loops, steps, refused] = await Promise.all([
    mesh.parley(['loops', '--json', '--user', 'dora']),
    mesh.parley(['trajectory', id, '--json', '--user', 'dora']),
    mesh.parley(['trajectory', id, '--user', 'eve']),
  ]);
  expect(JSON.parse(loops.stdout)).toMatchObject([{ loop_id: id, state: 'complete' }]);
  expect(JSON.parse(steps.stdout)).toMatchObject({ loop_id: id, steps: [{ response: 're: steps' }] });
  expect(refused).toMatchObject({ code: 1, stdout: '' });
});

test('a stream ends when its token expires, and when Parley stops', async () => {
  const [brief, lasting] = await Promise.all([activity('ana', '2s'), activity('ana')]);
  await brief.ended;
  expect(brief.events().at(-1)).toMatchObject({ event: 'error', code: 'unauthenticated' });
  expect(await mesh.of('agentic-dispatch').kill('SIGTERM')).toBe(0);
  await lasting.ended;
  expect(lasting.events().at(-1)).toMatchObject({ event: 'error', code: 'unavailable' });
});
