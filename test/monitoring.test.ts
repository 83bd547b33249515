import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { serveTools } from '@parley/client';
import { headers } from 'nats';
import { beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { startCollector } from './support/collector.ts';
import { startMesh } from './support/mesh.ts';
import { call, operation, ownOrg } from './support/own-org.ts';
import { ROOT } from './support/process.ts';
import { cleanUp, unique, until } from './support/scratch.ts';
import { startSlimNode } from './support/slim-node.ts';
import { calling, promptFor } from './support/tool-script.ts';
import { agree } from './support/two-meshes.ts';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const rules = parse(read('deploy/monitoring/alerts.yml')).groups.flatMap((group) => group.rules);
const targets = JSON.parse(read('deploy/monitoring/dashboard.json')).panels.flatMap((panel) => panel.targets ?? []);

// One pair of meshes serves every test, and the later ones count what the earlier ones did.
let [acme, globex, collector] = [];
const stalled = Promise.withResolvers();

beforeAll(async () => {
  const [node, ...orgs] = await Promise.all([startSlimNode(), ownOrg('acme'), ownOrg('globex')]);
  collector = await startCollector();
  const operations = {
    echo: operation('globex'),
    signed: operation('globex', { countersign: true }),
    slow: operation('globex', { max_latency: '3s' }),
  };
  const terms = { sla: { max_latency: '5m', availability_percent: 99.5 }, operations };
  const each = (value) => Object.fromEntries(Object.keys(operations).map((name) => [name, value]));
  await agree(orgs[0], orgs[1], { moderator: orgs[0], terms });
  const served = JSON.parse(readFileSync(join(orgs[1].config.policy.dir, 'partners/acme.json'), 'utf8'));
  orgs[0].write({ 'sharing/globex': each({ '*': 'share' }) });
  orgs[1].write({
    'sharing/acme': each({ '*': 'share' }),
    'partners/acme': { ...served, operations: each({ tool: 'echo' }) },
  });

  const start = (org, other) =>
    startMesh({
      env: { COLLECTOR_TOKEN: 'for-the-collector' },
      config: (model) => ({
        ...org.config,
        model_registry: { endpoints: { main: { url: model.url, model: 'scripted', input_price_per_1m_tokens: 1000 } } },
        slim_bridge: { slim_endpoint: node.url, reconnect_interval: '200ms' },
        tracing: { endpoint: collector.url, partners: other.id, token_env: 'COLLECTOR_TOKEN' },
      }),
    });
  [acme, globex] = await Promise.all([start(orgs[0], orgs[1]), start(orgs[1], orgs[0])]);

  async function run(given) {
    if (given.fail) throw new Error('out of order');
    if (given.stall) await stalled.promise;
    return given;
  }
  const echo = { name: 'echo', description: 'Echoes.', parameters: {}, classification: 'public', run };
  const tools = await serveTools([echo], { dataDir: globex.dataDir });
  cleanUp(() => {
    stalled.resolve();
    return tools.close();
  });
  await until(async () => (await scrape(acme)).includes('state="active"} 1'));
});

const scrape = async (mesh) => (await fetch(`${mesh.of('up').url}/metrics`)).text();
const shows = (mesh, line) =>
  expect.poll(async () => (await scrape(mesh)).split('\n'), { interval: 200 }).toContain(line);
const calls = (partner, name, direction, outcome) =>
  `parley_partner_calls_total{partner="${partner}",operation="${name}",direction="${direction}",outcome="${outcome}"}`;

/** Waits for the trace of a loop, until it is whole: the answer has gone out, and only one span lacks its parent. */
function traceOf(loopId) {
  return until(() => {
    const { traceId } = collector.spans.find(({ attributes }) => attributes['parley.loop_id'] === loopId);
    const spans = collector.spans.filter((span) => span.traceId === traceId);
    const roots = spans.filter(({ parentSpanId }) => !spans.some(({ spanId }) => spanId === parentSpanId));
    const has = (org, name) => spans.some((span) => span.org === org && span.name === `process ${name}`);
    const isOver = has('acme', 'agent.complete') && has('globex', 'exchange.sent') && has('globex', 'tool.result');
    return isOver && roots.length === 1 && { spans, root: roots[0] };
  });
}

function pathTo(spans, span) {
  const parent = spans.find(({ spanId }) => spanId === span.parentSpanId);
  return [
    ...(parent ? pathTo(spans, parent) : []),
    `${span.org} ${span.service} ${span.name.slice('process '.length)}`,
  ];
}

test('a chat message that calls a partner is one connected trace, which holds no content', async () => {
  const [user, secret] = [acme.client.user(), unique('secret')];
  const prompt = promptFor(acme.model, calling(['globex__echo', { secret }]));
  const answer = await user.ask(prompt);
  expect(answer.content).toContain(secret);

  const { spans, root } = await traceOf(answer.in_reply_to);
  const to = (org, service, name) =>
    pathTo(
      spans,
      spans.find((span) => span.org === org && span.service === service && span.name.endsWith(name)),
    );
  const out = [
    'acme agentic-dispatch user.message',
    'acme agentic-loop agent.task',
    'acme agentic-model agent.request',
    'acme agentic-loop agent.response',
    'acme slim-bridge tool.execute',
  ];
  expect(root.parentSpanId).toBeUndefined();
  expect(to('globex', 'slim-bridge', 'exchange.sent')).toEqual([
    ...out,
    'globex slim-bridge exchange.received',
    'globex slim-bridge tool.result',
    'globex slim-bridge exchange.sent',
  ]);
  expect(to('acme', 'agentic-dispatch', 'agent.complete')).toEqual([
    ...out,
    'acme slim-bridge exchange.received',
    'acme agentic-loop tool.result',
    'acme agentic-model agent.request',
    'acme agentic-loop agent.response',
    'acme agentic-dispatch agent.complete',
  ]);

  const exported = collector.requests.map(({ body }) => body).join();
  for (const hidden of [secret, prompt, user.user_id, user.channel_id]) expect(exported).not.toContain(hidden);
  expect(collector.requests[0].headers.authorization).toBe('Bearer for-the-collector');
  const [{ jws }] = await globex.client.stored('exchange.received.*.request.*');
  expect(Buffer.from(jws.split('.')[1], 'base64url').toString()).not.toContain(root.traceId);
});

test("a channel's trace is carried on, also through a countersigned call, but its sampling flag is not obeyed", async () => {
  const [traceId, spanId] = ['ab'.repeat(16), 'cd'.repeat(8)];
  const [user, header] = [acme.client.user(), headers()];
  const { channel_type, channel_id, user_id } = user;
  const content = promptFor(acme.model, calling(['globex__signed']));
  const message = { message_id: 'traced', channel_type, channel_id, user_id, content };
  header.set('traceparent', `00-${traceId}-${spanId}-00`);
  await acme.client.js.publish(`user.message.web.${channel_id}`, JSON.stringify(message), { headers: header });

  const { root } = await traceOf((await user.answerTo(message)).in_reply_to);
  expect(root).toMatchObject({ traceId, parentSpanId: spanId, name: 'process user.message' });
});

test('both sides count calls against the contract, each once', async () => {
  await call(acme.client, 'globex__echo', { fail: true });
  await shows(acme, 'parley_refusals_total{source="partner",code="operation_failed"} 1');
  expect(await call(acme.client, 'globex__slow', { stall: true })).toMatchObject({ error_kind: 'timeout' });
  stalled.resolve();
  await acme.client.first('exchange.received.*.answer.*', ({ operation: name }) => name === 'slow');

  for (const outcome of ['answered', 'failed']) {
    await shows(acme, `${calls('globex', 'echo', 'outbound', outcome)} 1`);
    await shows(globex, `${calls('acme', 'echo', 'inbound', outcome)} 1`);
  }
  const slow = (await scrape(acme)).match(/^parley_partner_calls_total.*"slow".* [^0]\d*$/gm);
  expect(slow).toEqual([`${calls('globex', 'slow', 'outbound', 'timeout')} 1`]);
  const labels = '{partner="globex",operation="echo",direction="outbound"}';
  await shows(acme, `parley_partner_sla_availability_ratio${labels} 0.995`);
  await shows(acme, `parley_partner_sla_latency_seconds${labels} 300`);
  await shows(acme, `parley_partner_call_duration_seconds_count${labels} 1`);
});

test('refusals and dead letters are counted by code', async () => {
  await call(acme.client, 'globex__echo', {}, { classification: 'restricted' });
  await acme.client.user().ask('/nonsense');
  await fetch(`${acme.of('up').url}/agentic-dispatch/loops`);
  await acme.client.publish('user.message.web.broken', 'not JSON');

  await shows(acme, 'parley_refusals_total{source="release",code="above_ceiling"} 1');
  await shows(acme, 'parley_refusals_total{source="chat",code="unknown_command"} 1');
  await shows(acme, 'parley_refusals_total{source="http",code="unauthenticated"} 1');
  await shows(acme, 'parley_dead_letters_total{service="agentic-dispatch",code="invalid_json"} 1');
  await shows(acme, 'parley_dead_letters_stored 1');
});

test('messages that wait for a consumer show as its lag', async () => {
  const consumer = 'agentic-model-agent-request-all';
  const pause = (body) => acme.client.nc.request(`$JS.API.CONSUMER.PAUSE.AGENT.${consumer}`, JSON.stringify(body));
  await pause({ pause_until: new Date(Date.now() + 60_000) });
  const answers = [1, 2].map(() => acme.client.user().ask('waiting'));
  await shows(acme, `parley_consumer_pending_messages{consumer="${consumer}"} 2`);
  await pause({});
  await Promise.all(answers);
  await shows(acme, `parley_consumer_pending_messages{consumer="${consumer}"} 0`);
});

test('every metric and label in the dashboard and the alerts is in a live scrape, and in the manual', async () => {
  const live = new Map([['up', new Set()]]);
  for (const [, name, labels = ''] of (await scrape(acme)).matchAll(/^(\w+)(\{.*\})? \S+$/gm))
    live.set(name, new Set([...(live.get(name) ?? []), ...(labels.match(/\w+(?==")/g) ?? [])]));
  const manual = read('docs/monitoring.md');

  for (const { expr } of [...rules, ...targets]) {
    const bare = expr.replace(/\{.*?\}|\[.*?\]|\b(by|on) \(.*?\)|\boffset \w+|\b(and|or|unless)\b/g, ' ');
    const names = bare.match(/\b[a-z_]\w*\b(?! *\()/g);
    expect([...live.keys()], expr).toEqual(expect.arrayContaining(names));

    const known = ['job', 'instance', ...names.flatMap((name) => [...live.get(name)])];
    const grouped = [...expr.matchAll(/\b(?:by|on) \((.*?)\)/g)].flatMap(([, labels]) => labels.split(', '));
    expect(known, expr).toEqual(expect.arrayContaining([...grouped, ...(expr.match(/\w+(?=[=!][=~]?")/g) ?? [])]));
    for (const name of names.filter((each) => !/^(up$|process_)/.test(each)))
      expect(manual).toContain(`\`${name.replace(/_bucket$/, '')}\``);
  }
  expect(rules.filter(({ annotations }) => !annotations.summary || !annotations.action)).toEqual([]);
});

test('a collector that fails holds up no answer, and the log says so', async () => {
  collector.status = 400;
  expect(await acme.client.user().ask('anyone there?')).toMatchObject({ type: 'result' });
  await acme.of('up').prints('spans are being lost');
});
