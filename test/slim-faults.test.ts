import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { freePort, slowTest, until } from './support/scratch.ts';
import { BRIDGE, startBridgedMesh } from './support/slim-mesh.ts';
import { startSlimNode, startTap } from './support/slim-node.ts';
import { connectPartner, SECRET, task } from './support/slim-partner.ts';

const PARTNER = 'globex/sales/agent';
const groups = [{ id: 'orders', allow_unsigned: true, members: [PARTNER] }];

const ps = (pid, ...flags) => execFileSync('ps', [...flags, '-p', String(pid)], { encoding: 'utf8' });

function isRunning(pid) {
  try {
    // An orphan that nobody reaps stays listed, as a zombie.
    return !ps(pid, '-o', 'stat=').includes('Z');
  } catch {
    return false;
  }
}

/** The partner's next session, once the bridge knows that the partner is in it. */
async function joined(mesh, partner, count) {
  const group = await partner.invited(count);
  await until(() => mesh.bridge.logged('a member joined').length > count);
  return group;
}

/** Sends a task, and returns once the model is working on it. */
async function begin(mesh, group, prompt) {
  const [sent, finish] = [task(prompt), mesh.model.hold(prompt)];
  await group.send(sent);
  await until(() => mesh.model.callsFor(prompt).length);
  return { id: sent.task_id, finish };
}

slowTest(
  'the bridge and its processes can each be killed while the model works, and the result still arrives',
  async () => {
    const slim_endpoint = `http://127.0.0.1:${await freePort()}`;
    const settings = { slim_endpoint, host_node: true, groups, max_reconnect_attempts: 10 };
    const mesh = await startBridgedMesh(settings, { layout: 'split' });
    const { bridge } = mesh;
    const partner = await connectPartner(slim_endpoint, PARTNER);

    const node = bridge.pidOf('node');
    const first = await begin(mesh, await joined(mesh, partner, 0), 'member killed');
    process.kill(bridge.pidOf('member'), 'SIGKILL');
    first.finish();
    expect(await partner.answerTo(first.id)).toMatchObject({ content: 're: member killed' });
    expect([bridge.pidOf('node'), isRunning(node)]).toEqual([node, true]);

    const second = await begin(mesh, partner.invitations.at(-1), 'bridge killed');
    const children = [node, bridge.pidOf('member')];
    // A process that is stopped stands for one that native code has hung.
    process.kill(children[1], 'SIGSTOP');
    await mesh.of('slim-bridge').kill('SIGKILL');
    await expect.poll(() => children.filter(isRunning), { timeout: 10_000 }).toEqual([]);
    second.finish();
    await mesh.start('slim-bridge');
    expect(await partner.answerTo(second.id)).toMatchObject({ content: 're: bridge killed' });

    const third = await begin(mesh, partner.invitations.at(-1), 'node killed');
    const killed = bridge.pidOf('node');
    process.kill(killed, 'SIGKILL');
    await until(() => bridge.pidOf('node') !== killed);
    // The SDK does not always reconnect to a node that was killed, so a partner starts afresh.
    await partner.end();
    third.finish();
    await until(bridge.isReady);
    expect(await (await connectPartner(slim_endpoint, PARTNER)).answerTo(third.id)).toMatchObject({
      content: 're: node killed',
    });
    expect(mesh.model.calls).toHaveLength(3);
    expect(await mesh.client.stored('dead.>')).toEqual([]);
  },
);

slowTest(
  'a moderator invites back a member that left or was cut off, keeps its answer for it, and leaves on SIGTERM',
  async () => {
    const node = await startSlimNode();
    const tap = await startTap(node.url);
    const partner = await connectPartner(tap.url, PARTNER);
    const mesh = await startBridgedMesh({ slim_endpoint: node.url, groups });

    await (await joined(mesh, partner, 0)).leave();
    const { id, finish } = await begin(mesh, await joined(mesh, partner, 1), 'while away');
    tap.cut();
    finish();
    await until(() => mesh.bridge.logged('renewing the session').length);
    expect(await mesh.bridge.isReady()).toBe(true);
    const restarted = await connectPartner(node.url, PARTNER);
    expect(await restarted.answerTo(id)).toMatchObject({ content: 're: while away' });

    const member = mesh.bridge.pidOf('member');
    // Leading its own process group, it is out of reach of a terminal's Ctrl-C.
    expect(Number(ps(member, '-o', 'pgid='))).toBe(member);
    expect(ps(member, 'eww')).toMatch('RUST_LOG=off');
    expect(ps(member, 'eww')).not.toMatch(SECRET);
    expect(await mesh.of('slim-bridge').kill('SIGTERM')).toBe(0);
    expect(isRunning(member)).toBe(false);
    await until(() => restarted.invitations[0].closed);
  },
);

slowTest('a member that does not join is tried in a new session, and the others are taken along', async () => {
  const node = await startSlimNode();
  const partner = await connectPartner(node.url, PARTNER);
  const members = [PARTNER, 'initech/sales/agent'];
  const mesh = await startBridgedMesh({ slim_endpoint: node.url, groups: [{ ...groups[0], members }] });
  const group = await joined(mesh, partner, 1);
  expect(mesh.bridge.logged('renewing the session')).toMatchObject([{ reason: 'a member has not joined' }]);
  expect(await group.ask(task('still here'))).toMatchObject({ content: 're: still here' });
});

slowTest('an invited bridge follows a moderator that restarted without a word', async () => {
  const node = await startSlimNode();
  const tap = await startTap(node.url);
  const mesh = await startBridgedMesh({ slim_endpoint: node.url, groups: [{ id: 'orders', allow_unsigned: true }] });
  const before = await (await connectPartner(tap.url, PARTNER)).moderate('agntcy/group/orders', BRIDGE);
  const { id, finish } = await begin(mesh, before, 'across sessions');
  tap.cut();

  const after = await (await connectPartner(node.url, PARTNER)).moderate('agntcy/group/orders', BRIDGE);
  await until(() => mesh.bridge.logged('left a session').length);
  finish();
  expect(await after.answerTo(id)).toMatchObject({ content: 're: across sessions' });
  expect(await after.ask(task('and again'))).toMatchObject({ content: 're: and again' });
});

slowTest(
  'without its node the bridge is not ready, replaces its process after the last attempt, and never gives up',
  async () => {
    const node = await startSlimNode();
    const mesh = await startBridgedMesh({ slim_endpoint: node.url, groups, max_reconnect_attempts: 2 });
    const member = mesh.bridge.pidOf('member');
    await node.kill();
    await expect
      .poll(async () => (await mesh.bridge.get('/readyz')).text())
      .toMatch(`cannot reach the SLIM node at ${node.url}`);
    await until(() => mesh.bridge.pidOf('member') !== member);

    await node.start();
    const group = await joined(mesh, await connectPartner(node.url, PARTNER), 0);
    expect(await group.ask(task('back'))).toMatchObject({ content: 're: back' });
    expect(await mesh.bridge.isReady()).toBe(true);
  },
);

test('a moderator renews its session on a timer, over WebSocket too, and an answer crosses the renewals', async () => {
  const slim_endpoint = `ws://localhost:${await freePort()}`;
  const mesh = await startBridgedMesh({ slim_endpoint, host_node: true, groups, key_ratchet_interval: '2s' });
  const partner = await connectPartner(slim_endpoint, PARTNER);
  const { id, finish } = await begin(mesh, await joined(mesh, partner, 1), 'slow');
  await partner.invited(2);
  finish();
  expect(await partner.answerTo(id)).toMatchObject({ content: 're: slow' });
  expect(partner.invitations.slice(0, 2)).toMatchObject([{ closed: true }, { closed: true, heard: [] }]);
  expect(mesh.bridge.logged('renewing the session')[0]).toMatchObject({ reason: 'its keys are due' });
});

slowTest('while NATS is away the bridge holds no more than its buffer, and loses nothing', async () => {
  const node = await startSlimNode();
  const partner = await connectPartner(node.url, PARTNER);
  const mesh = await startBridgedMesh({ slim_endpoint: node.url, groups, message_buffer_size: 2 }, { layout: 'split' });
  const group = await joined(mesh, partner, 0);
  const metrics = async () => (await mesh.bridge.get('/metrics')).text();

  await mesh.nats.kill();
  const tasks = Array.from({ length: 10 }, (_, index) => task(`held ${index}`));
  for (const each of tasks) await group.send(each);
  await expect.poll(metrics).toMatch(/^slim_messages_unstored 2$/m);
  expect(await metrics()).toMatch(/^slim_messages_received_total\S+ 2$/m);

  await mesh.nats.start();
  for (const { task_id, prompt } of tasks)
    expect(await group.answerTo(task_id)).toMatchObject({ content: `re: ${prompt}` });
});
