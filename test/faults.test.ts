// `npm run faults` runs this at full size. FAULT_SEED chooses the order of the faults, their victims and their moments.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { listen } from '@parley/runtime';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { startCluster } from './support/cluster.ts';
import { startModel } from './support/model-server.ts';
import { parley, startParley } from './support/process.ts';
import { cleanUp, scratchDir, sized, until } from './support/scratch.ts';
import { startSlimNode } from './support/slim-node.ts';
import { calling, thisTurn, toolResults } from './support/tool-script.ts';
import { twoOrgs } from './support/two-meshes.ts';

const IS_FULL = sized(false, true);
const REQUESTS = Number(process.env.FAULT_REQUESTS ?? (IS_FULL ? 10_000 : 120));
const SEED = Number(process.env.FAULT_SEED ?? 1);
const [AT_ONCE, PATIENCE_MS] = [IS_FULL ? 64 : 16, Number(process.env.FAULT_PATIENCE ?? 240_000)];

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

/** Two replicas of every service, as two processes. */
async function startOrg(org, cluster, settings) {
  const dir = scratchDir();
  const nats = {
    url: cluster.urls,
    user: org.id,
    password_env: 'PASSWORD',
    replicas: 3,
    ack_wait: '4s',
    connect_timeout: '1m',
  };
  const audit_sink = { checkpoint_file: join(dir, 'checkpoints.jsonl'), checkpoint_interval: '5s' };
  writeFileSync(
    join(dir, 'parley.json'),
    JSON.stringify({ ...org.config, http: { port: 0 }, nats, audit_sink, ...settings }),
  );
  const options = { cwd: dir, env: { PASSWORD: org.id } };
  const [replicas, all] = [[], []];
  async function start(at) {
    replicas[at] = startParley(['up', '--config', 'parley.json', '--data-dir', `data${at}`], options);
    all.push(replicas[at]);
    await until(() => replicas[at].stdout.includes('  Data ') || replicas[at].ended, PATIENCE_MS);
    expect(replicas[at].ended, replicas[at].stderr.slice(-2000)).toBe(false);
  }
  const client = await cluster.connect(org.id);
  await until(() => client.jsm.getAccountInfo(), PATIENCE_MS);
  await Promise.all([0, 1].map(start));
  return {
    id: org.id,
    dir,
    client,
    replicas,
    start,
    all,
    async run(...args) {
      const { code, stdout, stderr } = await parley([...args, '--config', 'parley.json'], options);
      expect(code, `${org.id}: parley ${args.join(' ')}: ${stderr}`).toBe(0);
      return stdout;
    },
  };
}

/** Every process's log, and how each stream and consumer stands, in a folder that outlasts the test. */
async function keepEvidence(orgs, { nodes }) {
  const dir = mkdtempSync(join(tmpdir(), 'parley-faults-'));
  for (const { name, process } of nodes) writeFileSync(join(dir, `${name}.log`), process.stderr);
  for (const { id, all, client } of orgs) {
    for (const [at, { stderr }] of all.entries()) writeFileSync(join(dir, `${id}-${at}.log`), stderr);
    const consumers = await Promise.all(
      ['USER', 'AGENT', 'EXCHANGES'].map((stream) => client.jsm.consumers.list(stream).next().catch(String)),
    );
    writeFileSync(join(dir, `${id}-consumers.json`), JSON.stringify(consumers.flat()));
    writeFileSync(
      join(dir, `${id}-streams.json`),
      JSON.stringify(await client.jsm.streams.list().next().catch(String)),
    );
    for (const [stream, subject] of [
      ['USER', 'user.>'],
      ['AGENT', '*.>'],
    ])
      writeFileSync(
        join(dir, `${id}-${stream}.json`),
        JSON.stringify(await readAll(client, stream, subject).catch(String)),
      );
  }
  console.error(`The logs are in ${dir}`);
}

/** Every payload on a subject, with when it was stored. */
async function readAll({ js, jsm }, stream, subject) {
  const found = [];
  const { state } = await until(() => jsm.streams.info(stream, { subjects_filter: subject }), PATIENCE_MS);
  if (!Object.keys(state.subjects ?? {}).length) return found;
  for await (const message of await (await js.consumers.get(stream, { filterSubjects: subject })).consume()) {
    found.push({
      ...message.json().payload,
      on: message.subject,
      seq: message.seq,
      storedAt: message.info.timestampNanos / 1e6,
    });
    if (message.info.pending === 0) break;
  }
  return found;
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
  let [sent, allowed, refusals] = [0, 0, 0];
  async function user() {
    while (sent < REQUESTS) {
      await until(() => sent < allowed || sent === REQUESTS, 3_600_000);
      if (sent >= allowed) continue;
      const n = sent++;
      const message = JSON.stringify({
        message_id: 'm',
        channel_type: 'web',
        channel_id: `c${n}`,
        user_id: 'ana',
        content: String(n),
      });
      const send = () => client.js.publish(`user.message.web.c${n}`, message, { msgID: `m${n}` });
      while (!(await send().catch(() => void refusals++))) await sleep(250);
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
  const insist = (work) => until(async () => (await work()) ?? true, PATIENCE_MS);
  const settled = () =>
    insist(async () => {
      const streams = await client.jsm.streams.list().next();
      const isWhole = ({ leader, replicas }) => leader && replicas.every(({ current }) => current);
      const behind = streams.filter(({ cluster }) => !isWhole(cluster));
      if (behind.length) throw new Error(JSON.stringify(behind.map(({ config, cluster }) => [config.name, cluster])));
    });
  const faults = {
    async 'kill a stream leader'() {
      const stream = pick(['AGENT', 'USER', 'KV_AGENT_LOOPS']);
      const leader = await until(async () => (await client.jsm.streams.info(stream)).cluster.leader, PATIENCE_MS);
      const server = cluster.nodes.find(({ name }) => name === leader);
      await server.kill();
      await until(
        async () => ![undefined, leader].includes((await client.jsm.streams.info(stream)).cluster.leader),
        PATIENCE_MS,
      );
      await server.start();
    },
    async 'freeze the holder of a lease'() {
      const { replicas } = pick([acme, globex]);
      const holds = ({ stderr }) => stderr.lastIndexOf('took the lease') > stderr.lastIndexOf('lost the lease');
      await until(() => replicas.filter(holds).length === 1, PATIENCE_MS);
      const [holder, other] = holds(replicas[0]) ? replicas : replicas.toReversed();
      process.kill(holder.pid, 'SIGSTOP');
      await until(() => holds(other), PATIENCE_MS).finally(() => process.kill(holder.pid, 'SIGCONT'));
      await until(() => !holds(holder), PATIENCE_MS);
    },
    async 'cut links'() {
      const links = pick([cluster.nodes.map(({ door }) => door), cluster.nodes.map(({ route }) => route)]);
      for (const link of links) link.cut();
      // The outage's length is part of the fault, and no wait for something to happen.
      await sleep(pick([500, 2000, 6000]));
      await Promise.all(links.map((link) => link.mend()));
    },
    async 'restart everything in turn'() {
      for (const server of cluster.nodes) await settled().then(server.kill).then(server.start);
      await node.kill().then(node.start);
      for (const org of [acme, globex])
        for (const at of [0, 1]) await org.replicas[at].kill(pick(['SIGKILL', 'SIGTERM'])).then(() => org.start(at));
    },
    async 'delete a consumer'() {
      const [stream, name] = pick([
        ['AGENT', 'agentic-model-agent-request-all'],
        ['AGENT', 'agentic-dispatch-agent-complete'],
        ['AGENT', 'tool-exec-charge'],
        ['USER', 'agentic-dispatch-user-message'],
      ]);
      await insist(() => client.jsm.consumers.delete(stream, name));
    },
    async 'fill a stream'() {
      const stream = pick(['USER', 'AGENT']);
      const complaints = () =>
        refusals +
        acme.all
          .map(({ stderr }) => stderr)
          .join()
          .split(`"stream":"${stream}"`).length;
      const [before, { state }] = [complaints(), await insist(() => client.jsm.streams.info(stream))];
      await insist(() => client.jsm.streams.update(stream, { discard: 'new' }));
      await insist(async () =>
        client.jsm.streams.update(stream, {
          max_bytes: Math.max(state.bytes, (await client.jsm.streams.info(stream)).state.bytes) + 200_000,
        }),
      );
      await until(() => complaints() > before || ended.size >= allowed, PATIENCE_MS);
      await insist(() => client.jsm.streams.update(stream, { max_bytes: -1 }));
    },
  };

  const [shuffled] = await fc.sample(fc.noBias(fc.shuffledSubarray(Object.keys(faults), { minLength: 6 })), {
    seed: SEED,
    numRuns: 1,
  });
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
      if (IS_FULL) await settled();
    }
  }
  const started = Date.now();
  let hasPassed = false;
  cleanUp(() => hasPassed || keepEvidence([acme, globex], cluster));
  await Promise.all([strike(), ...Array.from({ length: AT_ONCE }, user)]);
  await insist(client.settled);

  const finals = Object.groupBy(
    (await readAll(client, 'USER', 'user.response.web.*')).filter(({ final }) => final),
    ({ channel_id }) => channel_id,
  );
  const recorded = Map.groupBy(await readAll(client, 'AGENT', 'agent.response.>'), ({ request_id }) => request_id);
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

  for (const org of [acme, globex]) {
    const exported = await org.run('audit', 'export');
    writeFileSync(join(org.dir, 'audit.jsonl'), exported);
    writeFileSync(join(org.dir, 'keys.json'), await org.run('keys', 'public'));
    expect(await org.run('audit', 'verify', 'audit.jsonl', '--keys', 'keys.json')).toMatch(/^Verified/);
    const count = (type) => exported.split(`"type":"${type}"`).length - 1;
    expect([count(org === acme ? 'request.sent' : 'response.sent'), count('source.lost')]).toEqual([
      Math.ceil(REQUESTS / 20),
      0,
    ]);
    expect(
      (await readAll(org.client, 'DEAD_LETTERS', 'dead.>'))
        .map(({ subject, reason }) => `${subject} ${reason}`)
        .slice(0, 5),
    ).toEqual([]);
  }
  hasPassed = true;
});
