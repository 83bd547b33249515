// These measure and print. They fail only if an answer is wrong. Memory is read from /proc, so they need Linux.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { finished, start } from '../support/process.ts';
import { startSlimNode } from '../support/slim-node.ts';
import { plainTool } from '../support/tool-script.ts';
import { startOrg, twoOrgs } from '../support/two-meshes.ts';

const IN_FLIGHT = 64;
const NOTE = 'x'.repeat(200);
const report = (figures) => console.log(JSON.stringify(figures));

function megabytes(pid) {
  try {
    return readFileSync(`/proc/${pid}/status`, 'utf8').match(/VmRSS:\s+(\d+)/)[1] / 1024;
  } catch {
    // The SDK's process is being replaced.
    return 0;
  }
}

/** Two bridges, each with its audit sink and a NATS server that flushes every write. */
async function connected(node) {
  const meshes = await Promise.all(
    (await twoOrgs()).map((org) =>
      startOrg(org, { slim_endpoint: node.url, reconnect_interval: '5s' }, { flush: true }),
    ),
  );
  const [acme, globex] = meshes;
  await Promise.all([...meshes.map((mesh) => mesh.start('audit-sink')), acme.inState('active')]);
  const runs = await plainTool(globex.client, 'echo', (asked) => ({ content: JSON.stringify(asked.arguments) }));
  const waiting = new Map();
  acme.client.nc.subscribe('tool.result.>', {
    callback: (_, message) => waiting.get(message.subject)(message.json().payload),
  });

  /** Makes `count` calls, and returns how many a second. */
  async function calls(count, inFlight = IN_FLIGHT) {
    let left = count;
    const caller = async () => {
      while (left-- > 0) {
        const [id, { promise, resolve }] = [crypto.randomUUID(), Promise.withResolvers()];
        waiting.set(`tool.result.${id}`, resolve);
        await acme.client.publish('tool.execute.globex__echo', {
          id,
          name: 'globex__echo',
          arguments: { id, note: NOTE },
        });
        expect(JSON.parse((await promise).content).id).toBe(id);
        waiting.delete(`tool.result.${id}`);
        runs.length = 0;
      }
    };
    const started = performance.now();
    await Promise.all(Array.from({ length: inFlight }, caller));
    return Math.round((1000 * count) / (performance.now() - started));
  }
  return { meshes, calls };
}

async function bareCalls(node, count, inFlight) {
  const script = join(import.meta.dirname, 'bare-slim.mjs');
  const run = (...args) => start(process.execPath, [script, node.url, ...args], { env: { RUST_LOG: 'off' } });
  const name = `bench/bare/${crypto.randomUUID()}`;
  const server = run(name);
  await server.prints('listening');
  const { stdout } = await finished(run(name, String(count), String(inFlight)));
  await server.kill();
  return Number(stdout);
}

test('signed calls a second, against bare SDK request and reply', async () => {
  const node = await startSlimNode();
  const { calls } = await connected(node);
  await calls(1000);
  for (const [in_flight, count] of [
    [1, 40],
    [8, 300],
    [64, 1000],
  ]) {
    for (const round of [1, 2, 3]) {
      const [bare, signed] = [await bareCalls(node, count, in_flight), await calls(count, in_flight)];
      report({ in_flight, round, bare, signed, ratio: Number((signed / bare).toFixed(2)) });
    }
  }
});

test("a bridge's memory across 100,000 messages", async () => {
  const { meshes, calls } = await connected(await startSlimNode());
  const sdkPids = (mesh) =>
    [...mesh.of('slim-bridge').stderr.matchAll(/"pid":(\d+),"msg":"started the SLIM/g)].map(([, pid]) => pid);
  const peaks = [0, 0];
  const sampling = setInterval(() => {
    for (const [index, mesh] of meshes.entries()) {
      const both = megabytes(mesh.of('slim-bridge').pid) + megabytes(sdkPids(mesh).at(-1));
      peaks[index] = Math.max(peaks[index], Math.round(both));
    }
  }, 250);
  // A call is two messages through each bridge, receipts aside.
  for (const done of [1, 2, 3, 4, 5]) {
    const rate = await calls(10_000);
    report({
      messages: done * 20_000,
      rate,
      peak_mb: peaks,
      sdk_processes: meshes.map((mesh) => sdkPids(mesh).length),
    });
  }
  clearInterval(sampling);
}, 1_800_000);
