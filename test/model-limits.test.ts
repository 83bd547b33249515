import { beforeAll, describe, expect, test } from 'vitest';
import { startMesh } from './support/mesh.ts';
import { askModel, modelMetric, sendRequest } from './support/model-request.ts';
import { sendJson } from './support/model-server.ts';
import { slowTest, unique, until } from './support/scratch.ts';

const modelsOf = ({ calls }) => calls.map(({ body }) => body.model);
const times = (count, make) => Promise.all(Array.from({ length: count }, make));
const failingAt =
  (name, status = 500, headers = {}) =>
  ({ body, response }) =>
    body.model.match(name)
      ? sendJson(response, status, { error: { message: `${body.model} says no` } }, headers)
      : undefined;
const forever = () => new Promise(() => {});

describe('fallbacks and limits', () => {
  let [mesh] = [];
  beforeAll(async () => {
    const endpoints = {
      spare: {},
      first: { fallback: 'second', retry: { max_attempts: 2 } },
      second: { fallback: ['spare', 'first'] },
      silent: { fallback: 'spare', timeout: '200ms' },
      fragile: { fallback: 'spare' },
      picky: { fallback: 'spare' },
      throttled: { fallback: 'spare' },
      alone: {},
      narrow: { max_concurrent: 2 },
      hourly: { requests_per_minute: 1 },
      slow: {},
      slower: {},
    };
    mesh = await startMesh({
      layout: 'split',
      services: ['agentic-model'],
      config: ({ url }) => ({
        model_registry: {
          endpoints: Object.fromEntries(
            Object.entries(endpoints).map(([model, more]) => [model, { url, model, ...more }]),
          ),
        },
        agentic_model: {
          max_concurrent: 48,
          retry: { max_attempts: 1, initial_delay: '5ms' },
          circuit_breaker: { failures: 3, cooldown: '2s' },
        },
      }),
    });
  });
  const metric = (name, endpoint) => modelMetric(mesh, `${name}{endpoint="${endpoint}"}`);

  test("a chain is followed through each endpoint's own fallbacks, and ends in one error with every cause", async () => {
    const answered = await askModel(mesh, 'first', failingAt(/first|second/));
    expect([answered.endpoint, modelsOf(answered)]).toEqual(['spare', ['first', 'first', 'second', 'spare']]);
    expect(await askModel(mesh, 'first', failingAt(/./))).toMatchObject({
      code: 'model_error',
      error: expect.stringMatching(
        /first failed after 2 attempts: 500 first says no\. .* second says no.* spare says no/,
      ),
    });
  });

  test('an endpoint that runs out of time is hung up on, and the next gets time of its own', async () => {
    const { endpoint, calls } = await askModel(mesh, 'silent', ({ body }) =>
      body.model === 'silent' ? forever() : 'here',
    );
    expect(endpoint).toBe('spare');
    await until(() => calls.every(({ body, aborted }) => aborted === (body.model === 'silent')));
  });

  test('a 429 that asks for a longer wait than there is time for goes to the fallback', async () => {
    const answered = await askModel(mesh, 'throttled', failingAt('throttled', 429, { 'retry-after': '86400' }));
    expect(modelsOf(answered)).toEqual(['throttled', 'spare']);
  });

  test('a breaker opens, lets one probe through after each cooldown, and closes when one succeeds', async () => {
    await times(3, () => askModel(mesh, 'fragile', failingAt('fragile')));
    expect(modelsOf(await askModel(mesh, 'fragile'))).toEqual(['spare']);
    expect(await metric('breaker_state', 'fragile')).toBe(2);

    await until(async () => modelsOf(await askModel(mesh, 'fragile', failingAt('fragile'))).includes('fragile'));
    expect(modelsOf(await askModel(mesh, 'fragile'))).toEqual(['spare']);

    const { promise, resolve } = Promise.withResolvers();
    const probe = await until(async () => {
      const sent = await sendRequest(mesh, 'fragile', ({ body }) => (body.model === 'fragile' ? promise : undefined));
      return (await until(() => sent.calls()[0])).body.model === 'fragile' && sent;
    });
    expect(modelsOf(await askModel(mesh, 'fragile'))).toEqual(['spare']);
    expect(await metric('breaker_state', 'fragile')).toBe(1);
    resolve();
    await probe.answered();
    expect(modelsOf(await askModel(mesh, 'fragile'))).toEqual(['fragile']);
    expect(await metric('breaker_state', 'fragile')).toBe(0);
  });

  test('bad requests open no breaker, and an endpoint with no fallback is called whatever its breaker says', async () => {
    await times(4, () => askModel(mesh, 'picky', failingAt('picky', 400)));
    await times(4, () => askModel(mesh, 'alone', failingAt('alone')));
    expect([await metric('breaker_state', 'picky'), await metric('breaker_state', 'alone')]).toEqual([0, 2]);
    expect((await askModel(mesh, 'alone')).status).toBe('complete');
  });

  test('full endpoints hand their overflow back, starve no other, and answer everything once in the end', async () => {
    const { promise, resolve } = Promise.withResolvers();
    const names = ['narrow', 'slow', 'slower'];
    let [running, most] = [0, 0];
    const script = async ({ body }) => {
      if (body.model === 'narrow') most = Math.max(most, ++running);
      await promise;
      if (body.model === 'narrow') running--;
    };
    const sent = [];
    for (const name of names) sent.push(...(await times(30, () => sendRequest(mesh, name, script))));
    for (const name of names) await until(() => metric('overflow_total', name));

    expect((await askModel(mesh, 'spare')).status).toBe('complete');
    resolve();
    await mesh.client.settled();
    const answers = await Promise.all(sent.map((each) => each.answered()));
    expect(answers.map(({ status, calls }) => [status, calls.length])).toEqual(Array(90).fill(['complete', 1]));
    expect(most).toBe(2);
  });

  test('a loop that ends takes its requests with it, whether running, queued or backing off', async () => {
    const loop_id = unique();
    await askModel(mesh, 'hourly');
    const sent = [
      await sendRequest(mesh, 'slow', forever, { loop_id }),
      await sendRequest(mesh, 'hourly', undefined, { loop_id }),
      await sendRequest(mesh, 'first', failingAt('first', 429, { 'retry-after': '100' }), { loop_id }),
    ];
    await until(() => modelMetric(mesh, 'requests_total{endpoint="first",outcome="rate_limited"}'));
    await until(async () => sent[0].calls().length && (await metric('requests_active', 'hourly')));

    await mesh.client.publish(`agent.abort.${loop_id}`, { loop_id });
    await until(() => sent[0].calls()[0].aborted);
    await mesh.client.settled();
    expect(sent.map((each) => each.calls().length)).toEqual([1, 0, 1]);
    for (const { request_id } of sent) expect(await mesh.client.stored(`agent.response.${request_id}`)).toEqual([]);
  });
});

describe('with the default number of slots', () => {
  let [mesh] = [];
  beforeAll(async () => {
    mesh = await startMesh({
      layout: 'split',
      services: ['agentic-model'],
      config: ({ url }) => ({
        nats: { ack_wait: '10s' },
        model_registry: {
          endpoints: { main: { url, model: 'main' }, hourly: { url, model: 'hourly', requests_per_minute: 1 } },
        },
        agentic_model: { queue_timeout: '500ms' },
      }),
    });
  });

  test('a request that waits too long for a limited endpoint gets an error that says so', async () => {
    await askModel(mesh, 'hourly');
    const answers = await times(80, () => askModel(mesh, 'hourly'));
    const refused = {
      code: 'model_timeout',
      error: expect.stringContaining('hourly has too many requests'),
      calls: [],
    };
    expect(answers).toMatchObject(Array(80).fill(refused));
  });

  slowTest('2,000 calls wait on one endpoint at once', async () => {
    const { client, model } = mesh;
    const release = model.hold('many');
    let complete = 0;
    client.nc.subscribe('agent.response.>', {
      callback: (_, message) => void (message.json().payload.status === 'complete' && complete++),
    });
    const request = { role: 'general', model: 'main', messages: [{ role: 'user', content: 'many' }] };
    for (let sent = 0; sent < 2000; sent += 200) {
      await times(200, (_, each) =>
        client.publish('agent.request.many', { ...request, request_id: `m${sent + each}` }),
      );
    }
    await until(() => model.callsFor('many').length === 2000);
    expect(await modelMetric(mesh, 'requests_active{endpoint="main"}')).toBe(2000);
    release();
    await until(() => complete === 2000);
    expect(model.callsFor('many')).toHaveLength(2000);
  });
});
