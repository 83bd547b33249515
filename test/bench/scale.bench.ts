// These measure and print. They fail only if an answer is wrong.
import { readFileSync } from 'node:fs';
import { headers } from 'nats';
import { expect, test } from 'vitest';
import { CORE, startMesh } from '../support/mesh.ts';
import { unique, until } from '../support/scratch.ts';
import { cpuMilliseconds, median, megabytes, report, turns } from './measure.ts';

test('2,000 loops wait on a slow model', async () => {
  const mesh = await startMesh({ config: { nats: { ack_wait: '10s' } } });
  const { client, model } = mesh;
  const release = model.hold('slow');
  for (let batch = 0; batch < 20; batch++)
    await Promise.all(Array.from({ length: 100 }, () => client.user().send('slow')));
  await until(() => model.calls.length >= 2000, 100_000);
  const waiting_mb = megabytes(mesh.of('up'), 'VmRSS');
  release();
  await until(() => client.heard.filter(({ type }) => type === 'result').length === 2000, 100_000);
  expect(model.calls).toHaveLength(2000);
  const natsPid = readFileSync(`${mesh.dataDir}/nats/nats.pid`, 'utf8');
  report({
    loops: 2000,
    waiting_mb,
    peak_mb: megabytes(mesh.of('up'), 'VmHWM'),
    nats_peak_mb: megabytes({ pid: natsPid }, 'VmHWM'),
  });
});

test('the cost of a turn with 100,000 finished loops in store', async () => {
  const [empty, full] = await Promise.all([0, 1].map(() => startMesh({ layout: 'split', services: ['up'] })));
  await copyFinishedLoop(full, 100_000);
  const measure = async ({ client, of, nats }) => {
    const cpu = () => cpuMilliseconds(of('up')) + cpuMilliseconds(nats.process);
    const before = cpu();
    await turns(client, 1000);
    return (cpu() - before) / 1000;
  };
  await Promise.all([empty, full].map(measure));
  const rounds = [];
  for (let round = 0; round < 9; round++) rounds.push([await measure(empty), await measure(full)]);
  const [cpu_ms_empty, cpu_ms_full] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  const ratios = rounds.map(([few, many]) => Number((many / few).toFixed(2))).sort();
  report({ cpu_ms_empty, cpu_ms_full, ratios, full_mb: megabytes(full.of('up'), 'VmRSS') });
});

/** Runs one real turn, and stores its bucket records and events again under new ids while the mesh is stopped. */
async function copyFinishedLoop(mesh, copies) {
  const { js, jsm, user, settled } = mesh.client;
  const { in_reply_to: id } = await user().ask('where is my shipment?');
  await settled();
  await mesh.of('up').kill('SIGTERM');
  const subjects = [
    `$KV.AGENT_LOOPS.${id}`,
    `$KV.AGENT_LOOPS.COMPLETE_${id}`,
    `$KV.AGENT_TRAJECTORIES.${id}`,
    `agent.created.${id}`,
  ];
  const originals = await Promise.all(
    subjects.map(async (subject) => jsm.streams.getMessage(await jsm.streams.find(subject), { last_by_subj: subject })),
  );
  const copy = (newId) =>
    originals.map((original) => {
      const header = headers();
      const summary = Buffer.from(original.header.get('Parley-Summary'), 'base64url').toString().replace(id, newId);
      if (summary) header.set('Parley-Summary', Buffer.from(summary).toString('base64url'));
      return js.publish(original.subject.replace(id, newId), original.string().replaceAll(id, newId), {
        headers: header,
        timeout: 60_000,
      });
    });
  for (let done = 0; done < copies; done += 250)
    await Promise.all(Array.from({ length: 250 }, () => copy(crypto.randomUUID())).flat());
  await mesh.start();
}

test('how soon work resumes after a kill, with default settings', async () => {
  const mesh = await startMesh({
    layout: 'split',
    services: [...CORE, ...CORE],
    config: { nats: { ack_wait: undefined } },
  });
  const seconds = {};
  for (const victim of [...CORE, 'nats']) {
    const text = unique();
    const users = Array.from({ length: 300 }, () => mesh.client.user());
    const sent = await Promise.all(users.map((user) => user.send(text)));
    await until(() => mesh.model.callsFor(text).length > 0);
    await (victim === 'nats' ? mesh.nats : mesh.of(victim)).kill();
    const killed = performance.now();
    await (victim === 'nats' ? mesh.nats.start() : mesh.start(victim));
    for (const [index, user] of users.entries()) expect((await user.answerTo(sent[index])).type).toBe('result');
    seconds[victim] = Math.round((performance.now() - killed) / 100) / 10;
  }
  report({ seconds_to_last_answer: seconds });
});
