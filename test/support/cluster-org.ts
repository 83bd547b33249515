import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { parley, startParley } from './process.ts';
import { scratchDir, until } from './scratch.ts';

export const PATIENCE_MS = Number(process.env.FAULT_PATIENCE ?? 240_000);

/** Repeats `work` until it does not throw, as a client of a failing cluster must. */
export const insist = (work) => until(async () => (await work()) ?? true, PATIENCE_MS);

/** Two replicas of every service, as two processes. */
export async function startOrg(org, cluster, settings) {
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
export async function keepEvidence(orgs, { nodes }) {
  const dir = mkdtempSync(join(tmpdir(), 'parley-faults-'));
  for (const { name, process } of nodes) writeFileSync(join(dir, `${name}.log`), process.stderr);
  for (const { id, all } of orgs)
    for (const [at, { stderr }] of all.entries()) writeFileSync(join(dir, `${id}-${at}.log`), stderr);
  console.error(`The logs are in ${dir}`);
  for (const { id, client } of orgs) {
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
}

/** Every payload on a subject, with when it was stored. */
export async function readAll({ js, jsm }, stream, subject) {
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
