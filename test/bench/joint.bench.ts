import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { serveTools } from '../../packages/client/src/index.ts';
import { runLearning } from '../../services/joint-compute/src/run-job.ts';
import { signedContract } from '../support/foreign-org.ts';
import { tableOf } from '../support/joint-parties.ts';
import { embeddedAccess, startMesh } from '../support/mesh.ts';
import { operation, ownOrg } from '../support/own-org.ts';
import { cleanUp, scratchDir, until } from '../support/scratch.ts';
import { startSlimNode } from '../support/slim-node.ts';
import { plainTool } from '../support/tool-script.ts';

const modelOf = (party) => Array.from({ length: 100_000 }, (_, at) => Math.fround(party / 10 + Math.sin(at)));
const median = (all) => all.toSorted((a, b) => a - b)[all.length >> 1];

async function timed(work) {
  const started = performance.now();
  await work();
  return Math.round(performance.now() - started) / 1000;
}

test('workflows of 100 and 1,000 steps', { timeout: 900_000 }, async () => {
  const dir = scratchDir();
  const shapes = {
    chain: (at) => ({ tool: 'echo', with: { n: at ? `$s${at - 1}.n` : 1 } }),
    fan: (at, count) => ({
      tool: 'echo',
      with: { n: at < count - 1 ? 1 : Array.from({ length: at }, (_, each) => `$s${each}.n`) },
    }),
  };
  for (const [shape, stepAt] of Object.entries(shapes))
    for (const count of [100, 1000]) {
      const steps = Object.fromEntries(Array.from({ length: count }, (_, at) => [`s${at}`, stepAt(at, count)]));
      writeFileSync(join(dir, `${shape}${count}.json`), JSON.stringify({ steps }));
    }
  const { client } = await startMesh({ config: { workflow: { dir } } });
  await plainTool(client, 'echo', (call) => ({ content: JSON.stringify(call.arguments) }));
  async function run(name) {
    const { message_id } = await client.user().send(`/workflow run ${name}`);
    expect(
      (await until(() => client.heard.find((each) => each.final && each.message_id === message_id), 300_000)).type,
    ).toBe('result');
  }

  await run('chain1000');
  for (const shape of Object.keys(shapes)) {
    const [few, many] = [[], []];
    for (let round = 0; round < 3; round++) {
      few.push(await timed(() => run(`${shape}100`)));
      many.push(await timed(() => run(`${shape}1000`)));
    }
    console.log(
      `${shape}: ${median(few)} s and ${median(many)} s, a ratio of ${(median(many) / median(few)).toFixed(1)}`,
    );
  }
});

test('a secure round of 10 parties and 100,000 parameters, in one process', async () => {
  const tools = Array.from({ length: 10 }, (_, at) => async () => ({ parameters: modelOf(at), samples: 1 }));
  const table = tableOf({ kind: 'learning', length: 100_000 }, tools);
  const seconds = [];
  for (const run of 'abc')
    seconds.push(
      await timed(async () =>
        expect((await runLearning(table.job, table, run, modelOf(0), async () => {})).parameters[5]).toBeCloseTo(
          modelOf(4.5)[5],
          5,
        ),
      ),
    );
  console.log(`the protocol takes ${median(seconds)} s`);
});

test('a secure round of 10 meshes and 100,000 parameters', { timeout: 900_000 }, async () => {
  const [node, orgs] = [
    await startSlimNode(),
    await Promise.all(Array.from({ length: 10 }, (_, at) => ownOrg(`org${at}`))),
  ];
  const [hub] = orgs;
  for (const own of orgs)
    for (const other of orgs.filter((each) => each !== own)) {
      const [{ id, did, keys }, spoke] = [other, own === hub ? other : own];
      own.write({ [`partners/${id}`]: { did, keys } });
      if (own !== hub && other !== hub) continue;
      const way = { slim_name: `${id}/parley/bridge`, groups: [{ id: spoke.id, moderator: own === hub }] };
      const operations = own === hub ? {} : { joint_compute: { tool: 'joint_compute' } };
      own.write({
        [`partners/${id}`]: { did, keys, trust: 'verified', classification_ceiling: 'internal', operations, ...way },
        [`contracts/${id}`]: (
          await signedContract([hub, spoke], { operations: { joint_compute: operation(spoke.id) } })
        ).file,
        [`sharing/${id}`]: { joint_compute: { '*': 'share' } },
      });
    }

  const job = {
    kind: 'learning',
    parties: orgs.map(({ id }) => id),
    coordinator: hub.id,
    length: 100_000,
    tool: 'train',
  };
  const slim_bridge = { slim_endpoint: node.url, max_message_bytes: 2 * 2 ** 20, max_sdk_memory_mb: 1024 };
  const meshes = [];
  for (const [at, org] of orgs.entries()) {
    const mesh = await startMesh({
      config: { ...org.config, nats: { ack_wait: undefined }, slim_bridge, joint_compute: { jobs: { job } } },
    });
    const content = JSON.stringify({
      parameters: modelOf(at),
      samples: 1,
    });
    const tool = { name: 'train', description: 'Trains', parameters: { type: 'object' }, run: () => content };
    const { servers: url, user, pass: password } = embeddedAccess(mesh.dataDir);
    const served = await serveTools([tool], { url, user, password });
    cleanUp(() => served.close());
    meshes.push(mesh);
  }
  const { client } = meshes[0];
  async function round() {
    const id = crypto.randomUUID();
    const result = client.nc.subscribe(`tool.result.${id}`, { max: 1 });
    await client.publish('tool.execute.joint_run', {
      id,
      name: 'joint_run',
      arguments: { job: 'job', parameters: modelOf(0).map((each) => Number(each.toFixed(5))) },
      approved_by: 'ana',
    });
    for await (const _ of result);
    return id;
  }

  const { stdout } = await meshes[0].parley(['joint', 'run', 'job', '--out', scratchDir()]);
  expect((await import(stdout.trim(), { with: { type: 'json' } })).default.parameters[5]).toBeCloseTo(
    modelOf(4.5)[5],
    5,
  );
  const seconds = [await timed(round), await timed(round), await timed(round)];
  console.log(`a round takes ${median(seconds)} s (${seconds.join(', ')})`);
  expect((await client.stored('audit.event.>')).filter(({ type }) => type === 'joint.round')).toHaveLength(4);
});
