import { beforeAll, describe, expect, test } from 'vitest';
import { startMesh } from './support/mesh.ts';
import { askModel, inTurn, modelMetric, sendRequest } from './support/model-request.ts';
import { sendJson } from './support/model-server.ts';
import { freePort, unique, until } from './support/scratch.ts';

const KEY = 'sk-canary-0123456789';
const azure = { provider: 'azure', model: 'd1', api_key_env: 'TEST_KEY' };
const base64 = (bytes) => Buffer.from(bytes, 'latin1').toString('base64');
const [PNG, PDF] = [base64('\x89PNG\r\n\x1a\n\0\0'), base64('%PDF-1.7\n\xe2\xe3')];

describe('agentic-model', () => {
  let [mesh, client, model] = [];
  beforeAll(async () => {
    const closed = await freePort();
    mesh = await startMesh({
      env: {
        TEST_KEY: KEY,
        OPENAI_API_KEY: 'sk-for-openai-only',
        OPENAI_ORG_ID: 'org-private',
        OPENAI_CUSTOM_HEADERS: 'x-team: org-private',
      },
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
            hasty: { url, model: 'hasty', timeout: '200ms' },
            stubborn: { url, model: 'stubborn', retry: { max_attempts: 5 } },
            queried: { url: `${url}?code=query%2Fcanary`, model: 'queried' },
            priced: {
              url,
              model: 'priced',
              max_tokens: 9000,
              input_price_per_1m_tokens: 2,
              output_price_per_1m_tokens: 10,
            },
            toolless: { url, model: 'toolless', max_tokens: 4000, supports_tools: false },
            hosted: { url, model: 'hosted', fetches_images: true },
            azure: { ...azure, url: new URL(url).origin },
            dated: { ...azure, url: new URL(url).origin, api_version: '2024-10-21' },
            pasted: { ...azure, url: new URL('/openai/deployments/d2/chat/completions?api-version=2025-01-01', url) },
          },
          capabilities: {
            summarization: { preferred: 'priced', fallback: ['toolless', 'main'], description: 'cheap and short' },
            coding: { preferred: ['toolless', 'priced'], requires_tools: true },
          },
          defaults: { model: 'main' },
        },
        agentic_model: { model_aliases: { fast: 'keyed' }, retry: { initial_delay: '5ms' } },
      }),
    });
    ({ client, model } = mesh);
  });

  const request = (name, script = undefined, more = {}) => askModel(mesh, name, script, more);
  const failing = (status, times, headers = {}) => {
    let left = times;
    return ({ response }) =>
      left-- > 0 ? sendJson(response, status, { error: { message: `no, ${KEY}` } }, headers) : 'recovered';
  };

  test.each([
    ['keyed', 'keyed-model'],
    ['fast', 'keyed-model'],
    ['summarization', 'priced'],
    ['coding', 'priced'],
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
    expect(await request('hasty', () => new Promise(() => {}))).toMatchObject({
      code: 'model_timeout',
      error: expect.stringContaining('within 0.2s. Try again, or raise model_registry.endpoints.hasty.timeout'),
    });
  });

  test('an error whose body is cut off is a passing failure, whatever its status', async () => {
    const cutOff = ({ response }) => {
      response.writeHead(400, { 'content-length': 100 }).write('{"error":', () => response.destroy());
    };
    const { message, calls } = await request(
      'keyed',
      inTurn(cutOff, () => 'whole'),
    );
    expect([message?.content, calls.length]).toEqual(['whole', 2]);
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

  test("an endpoint's own retry settings add to the service's", async () => {
    const { message, calls } = await request('stubborn', failing(500, 4));
    expect([message.content, calls.length]).toEqual(['recovered', 5]);
  });

  test("an error holds no key from the URL's query, and the log none of the provider's words", async () => {
    const { error, calls } = await request('queried', ({ response, url, said }) =>
      sendJson(response, 403, { error: `${said} to ${url} has the bad code query/canary` }),
    );
    expect(calls[0].url).toBe('/v1/chat/completions?code=query%2Fcanary');
    expect(error).toContain('?code=[key] has the bad code [key]. Check its API key.');
    await until(() => mesh.logs().includes('"endpoint":"queried"'));
    expect(mesh.logs()).not.toMatch(new RegExp(`canary|${calls[0].said}`));
  });

  test.each([
    ['azure', '/openai/v1/chat/completions'],
    ['dated', '/openai/deployments/d1/chat/completions?api-version=2024-10-21'],
    ['pasted', '/openai/deployments/d2/chat/completions?api-version=2025-01-01'],
  ])('the Azure endpoint %s is called at %s with api-key', async (name, path) => {
    const [{ url, headers }] = (await request(name)).calls;
    expect([url, headers['api-key'], headers.authorization]).toEqual([path, KEY, undefined]);
  });

  test('a response names its endpoint, its cost and the smallest window of its chain, and metrics count it', async () => {
    const series = [
      'requests_total{endpoint="priced",outcome="success"}',
      'tokens_total{endpoint="priced",direction="in"}',
      'cost_total{endpoint="priced"}',
      'request_duration_seconds_count{endpoint="priced"}',
    ];
    const read = () => Promise.all(series.map((each) => modelMetric(mesh, each)));
    expect(await request('priced')).toMatchObject({ endpoint: 'priced', cost: 0.00009, context_window: 9000 });
    const before = await read();
    expect(await request('main', undefined, { capability: 'summarization' })).toMatchObject({
      endpoint: 'priced',
      context_window: 4000,
    });
    expect((await read()).map((value, index) => value - before[index])).toEqual([1, 20, expect.closeTo(0.00009, 9), 1]);

    const plain = await request('main', undefined, { capability: 'unheard-of' });
    expect([plain.endpoint, plain.cost, plain.context_window]).toEqual(['main', undefined, undefined]);
    expect(mesh.logs()).toContain('for summarization (cheap and short): priced, then toolless, then main');
  });

  test('an endpoint without tools gets none, and earlier calls in words', async () => {
    const before = [
      { role: 'assistant', tool_calls: [{ id: 'c', name: 'add', arguments: { a: 1 } }] },
      { role: 'tool', tool_call_id: 'c', name: 'add', content: '2' },
    ];
    const [{ body }] = (await request('toolless', undefined, { before, tools: [{ name: 'add', parameters: {} }] }))
      .calls;
    expect([body.tools, ...body.messages.slice(0, 2)]).toEqual([
      undefined,
      { role: 'assistant', content: '[Called add with {"a":1}]' },
      { role: 'user', content: '[The result of add]\n2' },
    ]);
  });

  test('a channel gets the deltas without the reasoning, and a reset before a retry', async () => {
    const [stream_to, loop_id] = [{ channel_type: 'web', channel_id: unique(), message_id: 'm-1' }, unique()];
    const chunks = [];
    client.nc.subscribe(`user.stream.web.${stream_to.channel_id}`, {
      callback: (_, chunk) => chunks.push(chunk.json()),
    });
    const deltas = [{ reasoning_content: 'private' }, { content: 'false start' }];
    const breakOff = ({ response }) =>
      void response
        .writeHead(200, { 'content-type': 'text/event-stream' })
        .end(deltas.map((delta) => `data: ${JSON.stringify({ choices: [{ delta }] })}\n\n`).join(''));
    const { request_id } = await request(
      'streaming',
      inTurn(breakOff, () => 'right'),
      { stream_to, loop_id },
    );
    expect(chunks).toEqual(
      [{ content_delta: 'false start' }, { reset: true }, { content_delta: 'right' }, { done: true }].map((chunk) => ({
        ...stream_to,
        loop_id,
        request_id,
        ...chunk,
      })),
    );
  });

  test('a call that outlasts the ack time runs once', async () => {
    const { promise, resolve } = Promise.withResolvers();
    const sent = await sendRequest(mesh, 'main', () => promise);
    await until(() => sent.calls().length);
    // A consumer that nobody acknowledges shows when one and a half ack times have passed.
    const { name } = await client.jsm.consumers.add('AGENT', {
      name: unique(),
      filter_subject: `agent.request.${sent.request_id}`,
      ack_policy: 'explicit',
      ack_wait: 3e9,
    });
    const clock = await client.js.consumers.get('AGENT', name);
    expect([await clock.next(), await clock.next()].map(({ redelivered }) => redelivered)).toEqual([false, true]);
    resolve('at last');
    expect(await sent.answered()).toMatchObject({ message: { content: 'at last' }, calls: [{ aborted: false }] });
  });

  describe('attachments', () => {
    const [url, unpassed] = [
      'https://pictures.invalid/a.png',
      expect.stringMatching(/\[Attachment: a.*\]\nIts content could not be passed/),
    ];
    const inline = (text) => expect.stringMatching(new RegExp(`\\[Attachment: a.*\\]\\n${text}$`));
    const part = (last) => [
      { type: 'text', text: expect.any(String) },
      { type: 'text', text: expect.stringContaining('[Attachment: a') },
      last,
    ];
    const image = (address) => part({ type: 'image_url', image_url: { url: address } });
    const png = image(`data:image/png;base64,${PNG}`);

    test.each(
      [
        ['text from a channel', { type: 'code', content: 'let x = 1' }, inline('let x = 1')],
        ['text that looks like base64', { type: 'file', mime_type: 'text/plain', content: 'aGk=' }, inline('aGk=')],
        ['text from SLIM', { mime_type: 'text/plain; charset=utf-8', content: 'aGk=' }, inline('hi')],
        ['an image from SLIM', { mime_type: 'image/png', content: PNG }, png],
        ['an image with no media type', { type: 'image', content: PNG }, png],
        ['an image in a data URL', { type: 'image', url: `data:image/png;base64,${PNG}` }, png],
        [
          'a PDF',
          { mime_type: 'application/pdf', content: PDF },
          part({ type: 'file', file: { filename: 'a', file_data: `data:application/pdf;base64,${PDF}` } }),
        ],
        ['an archive', { mime_type: 'application/zip', content: base64('PK\x03\x04') }, unpassed],
        ['an image that is not base64', { mime_type: 'image/png', content: 'not a picture' }, unpassed],
        ["an image's URL", { type: 'image', url }, unpassed],
        ["an image's URL, for a provider that may fetch it", { type: 'image', url }, image(url), 'hosted'],
        ['any other URL', { type: 'url', url }, expect.stringContaining(url), 'hosted'],
      ].map(([title, attachment, expected, name = 'main']) => [title, attachment, expected, name]),
    )('%s', async (_, attachment, expected, name) => {
      await request(name, undefined, { attachments: [{ name: 'a', ...attachment }] });
      expect(model.calls.at(-1).said).toEqual(expected);
    });

    test('an image that the model refuses is named to it instead, this time only', async () => {
      const attachments = [{ name: 'a', mime_type: 'image/png', content: PNG }];
      model.otherwise = ({ said, response }) =>
        Array.isArray(said) ? sendJson(response, 400, { error: { message: 'content must be a string' } }) : undefined;
      expect((await request('main', undefined, { attachments })).message.content).toEqual(unpassed);
      model.otherwise = undefined;
      await request('main', undefined, { attachments });
      expect(model.calls.at(-1).said).toEqual(png);
    });
  });
});
