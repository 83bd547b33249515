import { beforeAll, describe, expect, test } from 'vitest';
import { startMesh } from './support/mesh.ts';
import { sendJson } from './support/model-server.ts';
import { freePort, unique } from './support/scratch.ts';

const KEY = 'sk-canary-0123456789';

describe('agentic-model', () => {
  let [mesh, client, model] = [];
  beforeAll(async () => {
    const closed = await freePort();
    mesh = await startMesh({
      env: { TEST_KEY: KEY, OPENAI_API_KEY: 'sk-for-openai-only', OPENAI_ORG_ID: 'org-private' },
      config: ({ url }) => ({
        model_registry: {
          endpoints: {
            main: { url, model: 'main-model' },
            keyed: {
              url: `${url}/chat/completions`,
              model: 'keyed-model',
              api_key_env: 'TEST_KEY',
              options: { top_p: 0.5 },
            },
            streaming: { url, model: 'streaming-model', stream: true },
            down: { url: `http://127.0.0.1:${closed}/v1`, model: 'down' },
          },
          defaults: { model: 'main' },
        },
        agentic_model: { model_aliases: { fast: 'keyed' }, timeout: '4s', retry: { initial_delay: '5ms' } },
      }),
    });
    ({ client, model } = mesh);
  });

  async function request(name, script = undefined) {
    const [text, request_id] = [unique(), unique()];
    model.on(text, script);
    await client.publish(`agent.request.${request_id}`, {
      request_id,
      role: 'general',
      model: name,
      messages: [{ role: 'user', content: text }],
    });
    return { ...(await client.first(`agent.response.${request_id}`)), calls: model.callsFor(text) };
  }
  const failing = (status, times, headers = {}) => {
    let left = times;
    return ({ response }) =>
      left-- > 0 ? sendJson(response, status, { error: { message: `no, ${KEY}` } }, headers) : 'recovered';
  };

  test.each([
    ['keyed', 'keyed-model'],
    ['fast', 'keyed-model'],
    ['default', 'main-model'],
    ['unheard-of', 'main-model'],
    [undefined, 'main-model'],
  ])('the name %s reaches %s, and its token counts come back', async (name, expected) => {
    const { status, calls, token_usage } = await request(name);
    expect([status, calls[0].body.model, calls[0].url]).toEqual(['complete', expected, '/v1/chat/completions']);
    expect(token_usage).toEqual({ prompt_tokens: 20, completion_tokens: 5 });
  });

  test('an endpoint gets its own key and options, and nothing else from the environment', async () => {
    const [[keyed], [plain]] = [(await request('keyed')).calls, (await request('main')).calls];
    expect([keyed.headers.authorization, keyed.body.top_p]).toEqual([`Bearer ${KEY}`, 0.5]);
    expect(plain.headers.authorization).toBeUndefined();
    expect(JSON.stringify([keyed.headers, plain.headers])).not.toMatch(/openai-only|org-private/);
  });

  test.each([
    [500, {}],
    [503, {}],
    [429, { 'retry-after': '0' }],
  ])('a %i is retried', async (status, headers) => {
    const { message, calls } = await request('main', failing(status, 2, headers));
    expect([message.content, calls.length]).toEqual(['recovered', 3]);
  });

  test.each([
    [500, 3],
    [400, 1],
    [401, 1],
  ])('a lasting %i fails after %i calls, without the key', async (status, count) => {
    const { code, error, calls } = await request('keyed', failing(status, 9));
    expect([code, calls.length]).toEqual(['model_error', count]);
    expect(error).toContain(`${status} no, [key]`);
    expect(mesh.logs()).not.toContain(KEY);
  });

  test('an endpoint that is down, silent or not a model gives an error that says so', async () => {
    expect((await request('down')).error).toMatch(/down failed after 3 attempts.*ECONNREFUSED/);
    expect((await request('main', ({ response }) => void response.writeHead(200).end('<html>'))).error).toContain(
      'not a chat completion',
    );
    expect(await request('main', () => new Promise(() => {}))).toMatchObject({ code: 'model_timeout', calls: [{}] });
  });

  test('a redirect is not followed', async () => {
    const { status, calls } = await request(
      'keyed',
      ({ response }) => void response.writeHead(307, { location: '/elsewhere' }).end(),
    );
    expect([status, calls.length]).toEqual(['error', 1]);
  });

  test('a streamed answer is broadcast in pieces that no stream keeps', async () => {
    const chunks = [];
    client.nc.subscribe('agent.stream.>', { callback: (_, chunk) => chunks.push(chunk.json()) });
    const { message, token_usage } = await request('streaming', () => 'three small words');
    expect([message.content, token_usage.completion_tokens]).toEqual(['three small words', 5]);
    expect(chunks.map(({ content_delta, done }) => content_delta ?? done)).toEqual(['three ', 'small ', 'words', true]);
    await expect(client.jsm.streams.find('agent.stream.x')).rejects.toThrow('no stream');
  });

  test('counts that the provider leaves out are estimated and marked', async () => {
    const { token_usage } = await request('main', ({ response }) =>
      sendJson(response, 200, { choices: [{ message: { content: '12345678' } }] }),
    );
    expect(token_usage).toMatchObject({ completion_tokens: 2, estimated: true });
  });
});
