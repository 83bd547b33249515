// `npm run faults` runs this at full size. FAULT_SEED chooses the order of the faults, their victims and their moments.
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { listen } from '@parley/runtime';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { startCluster } from './support/cluster.ts';
import { allInStep, clusterFaults, FLOOD } from './support/cluster-faults.ts';
import { insist, keepEvidence, PATIENCE_MS, readAll, startOrg } from './support/cluster-org.ts';
import { startModel } from './support/model-server.ts';
import { cleanUp, sized, until } from './support/scratch.ts';
import { startSlimNode } from './support/slim-node.ts';
import { calling, thisTurn, toolResults } from './support/tool-script.ts';
import { twoOrgs } from './support/two-meshes.ts';

const IS_FULL = sized(false, true);
const REQUESTS = Number(process.env.FAULT_REQUESTS ?? (IS_FULL ? 10_000 : 120));
const SEED = Number(process.env.FAULT_SEED ?? 1);
const AT_ONCE = IS_FULL ? 64 : 16;
const RATE_LIMIT = 20;

/** A step that was cut off may start again just as its first run is being stored. */
const OVERLAP_MS = 1000;

const kindOf = (n) => (n % 20 === 0 ? 'globex__echo' : n % 10 === 5 ? 'charge' : undefined);

async function startTools() {
  const runs = [];
  const server = createServer(async (request, response) => {
    const given = await json(request).catch(() => undefined);
    if (given)
      response.end(JSON.stringify({ n: runs.push({ ...given, key: request.headers['idempotency-key'] }) && given.n }));
  });
  const url = `http://127.0.0.1:${await listen(server, '127.0.0.1', 0, 'Run the test again')}`;
  cleanUp(() => server.close().closeAllConnections());
  return { runs, tool: (repeatable) => ({ url, description: 'A tool', repeatable }) };
}

/** The log verifies and has one record of this type for each call, and nothing was set aside. */
async function checkRecords({ run, dir, client }, type) {
  const exported = await run('audit', 'export');
  writeFileSync(join(dir, 'audit.jsonl'), exported);
  writeFileSync(join(dir, 'keys.json'), await run('keys', 'public'));
  expect(await run('audit', 'verify', 'audit.jsonl', '--keys', 'keys.json')).toMatch(/^Verified/);
  const counts = [type, 'source.lost'].map((each) => exported.split(`"type":"${each}"`).length - 1);
  expect(counts).toEqual([Math.ceil(REQUESTS / 20), 0]);
  const letters = await readAll(client, 'DEAD_LETTERS', 'dead.>');
  expect(letters.slice(0, 5).map(({ subject, reason }) => `${subject} ${reason}`)).toEqual([]);
}

test(`${REQUESTS} requests, seed ${SEED}: a failing cluster loses none, answers none twice and repeats no step`, {
  timeout: 3_600_000,
}, async () => {
  const [cluster, node, model, tools, orgs] = await Promise.all([
    startCluster(['acme', 'globex']),
    startSlimNode(),
    startModel(),
    startTools(),
    twoOrgs(),
  ]);
  const slim_bridge = { slim_endpoint: node.url, reconnect_interval: '500ms', max_reconnect_attempts: 1000 };
  const [acme, globex] = await Promise.all([
    startOrg(orgs[0], cluster, {
      slim_bridge,
      model_registry: { endpoints: { main: { url: model.url, model: 'scripted' } } },
      agentic_dispatch: { rate_limit_per_minute: RATE_LIMIT },
      agentic_loop: { timeout: '20m' },
      agentic_tools: { timeout: '10m', http_tools: { charge: tools.tool(false) } },
    }),
    startOrg(orgs[1], cluster, {
      slim_bridge,
      agentic_tools: { timeout: '10m', http_tools: { echo: tools.tool(true) } },
    }),
  ]);
  const { client } = acme;
  const asked = [];
  model.otherwise = (call) => {
    if (call.said === 'noise') return 'heard';
    const [n, step] = [Number(call.said), thisTurn(call).length ? 2 : 1];
    asked.push({ n, step, at: Date.now() });
    model.calls.length = 0;
    return kindOf(n) && step === 1 ? calling([kindOf(n), { n }]) : `${n} ${toolResults(call)}`.trim();
  };

  // A client sends a message again until NATS confirms it, and then waits for its answer.
  const ended = new Set();
  client.nc.subscribe('user.response.web.*', {
    callback: (_, message) => message.json().payload.final && ended.add(message.subject),
  });
  let [sent, allowed] = [0, 0];
  const load = {
    refusals: 0,
    isIdle: () => ended.size >= allowed,
    async send(channel_type, channel_id, user_id, content) {
      const message = JSON.stringify({ message_id: 'm', channel_type, channel_id, user_id, content });
      const send = () =>
        client.js.publish(`user.message.${channel_type}.${channel_id}`, message, { msgID: channel_id });
      while (!(await send().catch(() => void load.refusals++))) await sleep(250);
    },
  };
  async function user() {
    while (sent < REQUESTS) {
      await until(() => sent < allowed || sent === REQUESTS, 3_600_000);
      if (sent >= allowed) continue;
      const n = sent++;
      await load.send('web', `c${n}`, `u${n}`, String(n));
      const subject = `user.response.web.c${n}`;
      let lookAt = Date.now() + 3000;
      await until(async () => {
        if (ended.has(subject) || Date.now() < lookAt) return ended.has(subject);
        lookAt = Date.now() + 3000;
        return (await client.jsm.streams.getMessage('USER', { last_by_subj: subject })).json().payload.final;
      }, PATIENCE_MS).catch((cause) => Promise.reject(new Error(`request ${n} got no answer`, { cause })));
    }
  }

  const draws = await fc.sample(fc.noBias(fc.nat()), { seed: SEED, numRuns: 200 });
  const pick = (all) => all[draws.pop() % all.length];
  const faults = clusterFaults({ cluster, node, orgs: [acme, globex], load, pick });
  const [shuffled] = await fc.sample(
    fc.noBias(fc.shuffledSubarray(Object.keys(faults), { minLength: Object.keys(faults).length })),
    {
      seed: SEED,
      numRuns: 1,
    },
  );
  const plan = IS_FULL
    ? [...shuffled, ...shuffled.toReversed()]
    : ['kill a stream leader', 'delete a consumer', 'freeze the holder of a lease'];
  async function strike() {
    for (const [index, name] of plan.entries()) {
      const from = allowed;
      allowed = Math.round((REQUESTS * (index + 1)) / plan.length);
      const moment = from + Math.ceil((allowed - from) * pick([0.2, 0.4, 0.6]));
      await until(() => sent >= moment, PATIENCE_MS);
      if (IS_FULL) console.log(`${Math.round((Date.now() - started) / 1000)} s, at request ${sent}: ${name}`);
      await faults[name]();
      if (IS_FULL) await allInStep(client);
    }
  }
  const started = Date.now();
  const keepingEvidence = (error) => keepEvidence([acme, globex], cluster).then(() => Promise.reject(error));
  await Promise.all([strike(), ...Array.from({ length: AT_ONCE }, user)]).catch(keepingEvidence);
  await insist(client.settled);

  const finals = Object.groupBy(
    (await readAll(client, 'USER', 'user.response.web.*')).filter(({ final }) => final),
    ({ channel_id }) => channel_id,
  );
  const responses = (await readAll(client, 'AGENT', 'agent.response.>')).filter(
    ({ message }) => message?.content !== 'heard',
  );
  const recorded = Map.groupBy(responses, ({ request_id }) => request_id);
  const [ran, wrong] = [Map.groupBy(tools.runs, ({ n }) => n), []];
  let unknown = 0;
  for (let n = 0; n < REQUESTS; n++) {
    const [answers, runs] = [(finals[`c${n}`] ?? []).map(({ content }) => content), ran.get(n) ?? []];
    const isUnknown = kindOf(n) === 'charge' && /outcome is unknown/.test(answers[0]);
    const isRight = answers.length === 1 && (isUnknown || answers[0] === (kindOf(n) ? `${n} {"n":${n}}` : `${n}`));
    // The partner's tool is repeatable, so it may run again, and then under the same key.
    if (!isRight || (kindOf(n) === 'charge' ? runs.length : new Set(runs.map(({ key }) => key)).size) > 1)
      wrong.push({ n, answers, runs });
    unknown += Number(isUnknown);
  }
  const repeated = asked.filter(({ n, step, at }) => {
    const [first, again] = recorded.get(`${finals[`c${n}`]?.[0].in_reply_to}:req:${step}`) ?? [];
    return again || !(at < first?.storedAt + OVERLAP_MS);
  });
  console.log(
    `${Math.round((Date.now() - started) / 1000)} s; ${asked.length - recorded.size} model calls were cut off and made again; ${unknown} calls have an unknown outcome`,
  );
  expect([wrong.slice(0, 5), repeated.slice(0, 5)]).toEqual([[], []]);

  const floods = plan.filter((name) => name === 'flood from one user').length;
  const noise = (await readAll(client, 'USER', 'user.response.irc.*')).filter(({ final }) => final);
  const { heard = [], rate_limited = [] } = Object.groupBy(noise, ({ code, content }) => code ?? content);
  expect([new Set(noise.map(({ on }) => on)).size, heard.length + rate_limited.length]).toEqual([
    floods * FLOOD,
    floods * FLOOD,
  ]);
  // Each of two replicas counts for itself, and a flood may straddle two minutes.
  expect(heard.length).toBeLessThanOrEqual(floods * 4 * RATE_LIMIT);

  await checkRecords(acme, 'request.sent').catch(keepingEvidence);
  await checkRecords(globex, 'response.sent').catch(keepingEvidence);
});
