import { expect, test } from 'vitest';
import { call, ownOrg, startCall } from './support/own-org.ts';
import { sized, slowTest, until } from './support/scratch.ts';
import { startSlimNode } from './support/slim-node.ts';
import { plainTool } from './support/tool-script.ts';
import { agree, GROUP, startOrg, twoOrgs } from './support/two-meshes.ts';

const echo = (mesh) => plainTool(mesh.client, 'echo', (asked) => ({ content: JSON.stringify(asked.arguments) }));
const countOf = (mesh, text) => mesh.logs().split(text).length - 1;

const CALLS = sized(100, 500);

slowTest(
  `${CALLS} calls cross while each bridge and the node are killed and keys change: each runs once and is answered`,
  async () => {
    const [node, orgs] = await Promise.all([startSlimNode(), twoOrgs()]);
    const settings = { slim_endpoint: node.url, key_ratchet_interval: '3s' };
    const [acme, globex] = await Promise.all(orgs.map((org) => startOrg(org, settings)));
    const runs = await echo(globex);
    const answered = new Set();
    acme.client.nc.subscribe('tool.result.>', { callback: (_, message) => answered.add(message.subject) });

    const faults = [
      () => globex.restart('slim-bridge'),
      () => acme.restart('slim-bridge'),
      () => node.kill().then(node.start),
      () => Promise.all([acme, globex].map((mesh) => mesh.parley(['keys', 'rotate']))),
      () => until(() => countOf(acme, 'its keys are due')),
    ];
    const calls = [];
    for (const fault of faults) {
      const before = answered.size;
      for (const _ of Array(CALLS / faults.length))
        calls.push(await startCall(acme.client, 'globex__echo', { n: calls.length }));
      // The fault strikes while calls are at every stage.
      await until(() => answered.size > before, 60_000);
      await fault();
    }
    await until(() => answered.size === CALLS, 90_000);

    const results = await acme.client.stored('tool.result.>');
    const contents = new Map(results.map(({ call_id, content }) => [call_id, content]));
    expect([results.length, calls.map(({ id }) => contents.get(id))]).toEqual([
      CALLS,
      calls.map((_, n) => `{"n":${n}}`),
    ]);
    const ran = (await globex.client.stored('tool.execute.echo')).map((each) => each.arguments.n);
    expect([runs.length, ran.sort((a, b) => a - b)]).toEqual([CALLS, calls.map((_, n) => n)]);
    for (const mesh of [acme, globex]) expect(await mesh.client.stored('dead.>')).toEqual([]);
  },
  240_000,
);

test('a partner that was away gets what it missed, and a standby takes over with the same rate limit', async () => {
  const [node, orgs] = await Promise.all([startSlimNode(), twoOrgs({ rate_limit_per_minute: 3 })]);
  const [acme, globex] = await Promise.all(orgs.map((org) => startOrg(org, { slim_endpoint: node.url })));
  const { promise: finished, resolve: finish } = Promise.withResolvers();
  const runs = await plainTool(globex.client, 'echo', () => finished.then(() => ({ content: '{}' })));

  const first = await startCall(acme.client, 'globex__echo');
  await until(() => runs.length);
  expect(await acme.of('slim-bridge').kill('SIGTERM')).toBe(0);
  await globex.inState('joining');
  finish();
  await globex.client.first('exchange.sent.*.answer.*');
  const second = await startCall(acme.client, 'globex__echo');

  const holder = globex.of('slim-bridge');
  const [standby] = await Promise.all([globex.start('slim-bridge'), acme.start('slim-bridge')]);
  expect(await Promise.all([first.outcome(), second.outcome()])).toMatchObject([{ content: '{}' }, { content: '{}' }]);
  expect([standby.stdout, standby.stderr]).toEqual([
    expect.stringContaining('Parley is ready'),
    expect.not.stringContaining('SLIM process'),
  ]);
  expect(JSON.parse((await globex.parley(['groups', '--json'])).stdout)).toMatchObject([
    { group_id: GROUP, state: 'active', member_count: 2 },
  ]);

  // A holder that was frozen finds, when it thaws, that the lease has moved on.
  process.kill(holder.pid, 'SIGSTOP');
  await standby.prints('took the lease');
  process.kill(holder.pid, 'SIGCONT');
  await holder.prints('lost the lease');
  expect((await call(acme.client, 'globex__echo')).content).toBe('{}');
  expect([(await call(acme.client, 'globex__echo')).metadata.code, runs.length]).toEqual(['rate_limited', 3]);
}, 120_000);

test('a moderator that began while the one before it still had the name gets its partner back', async () => {
  const [node, orgs] = await Promise.all([startSlimNode(), twoOrgs()]);
  const start = (org) => startOrg(org, { slim_endpoint: node.url });
  const [before, globex] = await Promise.all(orgs.map(start));
  await Promise.all([echo(globex), before.inState('active')]);

  // With a NATS server each, both hold the lease, as they do when one cluster is split.
  const after = await start(orgs[0]);
  await until(() => /a member (is away|joined)/.test(after.logs()));
  await before.of('slim-bridge').kill('SIGTERM');
  expect((await call(after.client, 'globex__echo')).content).toBe('{}');
});

test('a partner joins a shared group at run time, and once revoked gets nothing more from it', async () => {
  const [node, [own, first], second] = await Promise.all([startSlimNode(), twoOrgs(), ownOrg('initech')]);
  const settings = { slim_endpoint: node.url };
  // MLS has each member check every other, so these two must know each other's keys.
  await agree(first, second, { partner: { trust: 'untrusted' } });
  const [acme, globex] = await Promise.all([own, first].map((org) => startOrg(org, settings)));
  await agree(own, second, { moderator: own });
  const [initech] = await Promise.all([startOrg(second, settings), acme.parley(['policy', 'apply'])]);
  await Promise.all([echo(globex), echo(initech)]);
  for (const name of ['initech', 'globex'])
    expect((await call(acme.client, `${name}__echo`, { name })).content).toBe(`{"name":"${name}"}`);
  expect(await initech.client.stored('exchange.received.*.request.*')).toHaveLength(1);

  await agree(own, second, { moderator: own, partner: { revoked: true } });
  await acme.parley(['policy', 'apply']);
  await initech.inState('joining');
  const frames = async () => (await initech.metrics()).match(/kind="frame"} (\d+)/)[1];
  const before = await frames();
  expect((await call(acme.client, 'globex__echo')).content).toBe('{}');
  expect(await frames()).toBe(before);
}, 120_000);
