import { test } from 'vitest';
import { startMesh } from '../support/mesh.ts';
import { cpuMilliseconds, median, megabytes, report, turns } from './measure.ts';

const startUp = (flush) =>
  startMesh({ layout: 'split', services: ['up'], flush, config: { nats: { ack_wait: '10s' } } });

async function timed({ client, model, of, nats }, count, atOnce = 64) {
  const cpu = () => [of('up'), nats.process].map(cpuMilliseconds);
  const before = cpu();
  const started = performance.now();
  await turns(client, count, atOnce);
  const [parley_cpu_ms, nats_cpu_ms] = cpu().map((spent, at) => (spent - before[at]) / count);
  // The test's own records of what passed would otherwise fill its memory.
  client.heard.length = model.calls.length = 0;
  return { turns_per_s: Math.round((1000 * count) / (performance.now() - started)), parley_cpu_ms, nats_cpu_ms };
}

test.each([true, false])('a chat turn, with flushing %s', async (flush) => {
  const mesh = await startUp(flush);
  await timed(mesh, 2000);
  const rounds = [await timed(mesh, 2000), await timed(mesh, 2000), await timed(mesh, 2000)];
  const medians = Object.keys(rounds[0]).map((figure) => [figure, median(rounds.map((round) => round[figure]))]);
  const alone_ms = Math.round(10_000 / (await timed(mesh, 300, 1)).turns_per_s) / 10;
  const streams = await mesh.client.jsm.streams.list().next();
  const stored_bytes = Math.round(streams.reduce((sum, { state }) => sum + state.bytes, 0) / 8300);
  report({ flush, ...Object.fromEntries(medians), alone_ms, stored_bytes });
});

test('memory over 200,000 turns', { timeout: 1_800_000 }, async () => {
  const mesh = await startUp(false);
  for (let done = 20_000; done <= 200_000; done += 20_000) {
    const { turns_per_s } = await timed(mesh, 20_000);
    const [parley_mb, nats_mb] = [mesh.of('up'), mesh.nats.process].map((each) => megabytes(each, 'VmRSS'));
    report({ done, turns_per_s, parley_mb, nats_mb });
  }
});
