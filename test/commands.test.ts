import { beforeAll, describe, expect, test } from 'vitest';
import { layouts, startMesh } from './support/mesh.ts';
import { unique, until } from './support/scratch.ts';

describe.each(layouts('up'))('chat commands (%s)', (layout) => {
  let [client, model] = [];
  beforeAll(async () => {
    const permissions = { cancel_any: ['admin', { user: 'ops', channel: 'web' }] };
    ({ client, model } = await startMesh({ layout, config: { agentic_dispatch: { permissions } } }));
  });

  /** A user whose loop is waiting on the model. */
  async function busyUser(fields = {}) {
    const [user, text] = [client.user(fields), unique('slow')];
    const release = model.hold(text);
    const message = await user.begin(text);
    await until(() => model.callsFor(text).length);
    return { user, message, release, id: message.loop_id };
  }

  test('/help lists the commands, in any letter case', async () => {
    const { type, content } = await client.user().ask(' /HELP ');
    expect(type).toBe('text');
    for (const name of ['/help', '/status', '/loops', '/cancel', '/new']) expect(content).toContain(name);
  });

  test.each(['/nonsense', '/constructor', '/'])('%s is refused, and reaches no model', async (text) => {
    expect(await client.user().ask(text)).toMatchObject({ type: 'error', code: 'unknown_command' });
    expect(model.callsFor(text)).toEqual([]);
  });

  test('/status and /loops follow a loop from running to complete', async () => {
    const { user, message, release, id } = await busyUser();
    expect((await user.ask('/status')).content).toContain(`Loop: ${id}\nState: exploring`);
    expect((await client.user({ user_id: user.user_id }).ask('/loops')).content).toContain(id);
    release();
    await user.answerTo(message);
    expect((await user.ask(`/status ${id}`)).content).toContain('State: complete');
    expect((await user.ask('/loops')).content).toBe('No active loops.');
  });

  test('/cancel ends the loop with one error, and a late answer does not revive it', async () => {
    const { user, message, release, id } = await busyUser();
    expect(await user.ask('/cancel')).toMatchObject({ type: 'status', in_reply_to: id });
    expect(await user.answerTo(message)).toMatchObject({ type: 'error', code: 'cancelled', in_reply_to: id });
    release();
    await client.settled();
    expect((await user.responsesTo(message)).map(({ type }) => type)).toEqual(['status', 'error']);
    expect(await client.stored(`agent.complete.${id}`)).toMatchObject([
      { outcome: 'cancelled', cancelled_by: user.user_id },
    ]);
    expect((await user.ask(`/cancel ${id}`)).content).toContain('already ended: cancelled');
  });

  test('/cancel straight after a message cancels it', async () => {
    const user = client.user();
    const release = model.hold('never mind');
    const [message] = await Promise.all([user.send('never mind'), user.send('/cancel')]);
    expect(await user.answerTo(message)).toMatchObject({ code: 'cancelled' });
    release();
  });

  test('cancelling a queued message keeps the order and history of the others', async () => {
    const { user, message, release } = await busyUser();
    const [second, third] = [await user.begin('dropped'), await user.begin('third')];
    await user.ask(`/cancel ${second.loop_id}`);
    expect(await user.answerTo(second)).toMatchObject({ code: 'cancelled' });
    release();
    await user.answerTo(third);
    const sent = model.callsFor('third')[0].body.messages.map(({ content }) => content);
    expect(sent).toEqual([message.content, `re: ${message.content}`, 'third']);
  });

  test('/pause holds a loop until /resume, and /status says so to a message queued behind it', async () => {
    const { user, message, release, id } = await busyUser();
    await user.ask('/pause');
    const queued = await user.begin('behind');
    await expect
      .poll(async () => (await user.ask(`/status ${queued.loop_id}`)).content)
      .toContain(`the end of loop ${id}, which is paused\nWaits for: /resume ${id}`);
    release();
    await client.settled();
    expect((await user.ask('/status')).content).toMatch(/State: paused.*Iterations: 0 of 20/s);
    await user.ask('/resume');
    expect((await user.answerTo(message)).type).toBe('result');
    expect((await user.answerTo(queued)).type).toBe('result');
  });

  test.each(['user.signal', 'agent.signal'])('%s is checked like a command, and keeps its order', async (prefix) => {
    const { user, message, release, id } = await busyUser();
    const signal = (type, { user_id, channel_type, channel_id }) =>
      client.publish(`${prefix}.${id}`, { signal_id: unique(), type, loop_id: id, user_id, channel_type, channel_id });
    const other = client.user();
    await signal('cancel', other);
    await Promise.all(['pause', 'resume', 'pause', 'resume', 'pause'].map((type) => signal(type, user)));
    expect(await client.first(`user.response.web.${other.channel_id}`)).toMatchObject({ code: 'loop_not_found' });
    await client.first('dead.agentic-dispatch', ({ subject }) => subject === `${prefix}.${id}`);
    const passed = async () =>
      (await client.stored(`agent.signal.${id}`)).flatMap(({ principal, type }) => (principal ? type : [])).join();
    await expect.poll(passed).toBe('pause,resume,pause,resume,pause');
    await expect.poll(async () => (await user.ask('/status')).content).toContain('State: paused');

    await signal('cancel', user);
    expect(await user.answerTo(message)).toMatchObject({ code: 'cancelled' });
    release();
  });

  test('a /cancel that is sent again cancels no later turn, and is answered once', async () => {
    const { user, message } = await busyUser();
    const cancel = await user.send('/cancel');
    await user.answerTo(message);
    const release = model.hold('innocent');
    const later = await user.begin('innocent');
    await user.send('/cancel', cancel);
    await user.ask('/status');
    release();
    expect((await user.answerTo(later)).type).toBe('result');
    expect(client.heard.filter(({ message_id }) => message_id === cancel.message_id)).toHaveLength(1);
  });

  test('/new forgets the conversation', async () => {
    const user = client.user();
    await user.ask('old');
    await user.ask('/new');
    await user.ask('fresh');
    expect(model.callsFor('fresh')[0].body.messages).toHaveLength(1);
  });

  test.each([
    ['another user', () => ({})],
    ['the same id on another channel type', (owner) => ({ user_id: owner.user_id, channel_type: 'slack' })],
    ['a partner called admin', () => ({ user_id: 'admin', channel_type: 'slim' })],
    ['a user trusted on another channel type only', () => ({ user_id: 'ops', channel_type: 'slack' })],
  ])('%s can neither see nor cancel a loop by its id', async (_, fieldsOf) => {
    const { user, message, release, id } = await busyUser();
    const other = client.user(fieldsOf(user));
    for (const command of ['/status', '/trajectory', '/cancel', '/pause', '/resume']) {
      const [hidden, missing] = [await other.ask(`${command} ${id}`), await other.ask(`${command} nothing`)];
      expect(hidden).toMatchObject({ code: 'loop_not_found', content: missing.content.replace('nothing', id) });
    }
    for (const line of ['/loops', '/loops all']) expect(JSON.stringify(await other.ask(line))).not.toContain(id);
    release();
    expect((await user.answerTo(message)).type).toBe('result');
  });

  test.each(['admin', 'ops'])("%s cancels another user's loop, and its owner is told", async (user_id) => {
    const { user, message, release, id } = await busyUser();
    await client.user({ user_id }).ask(`/cancel ${id}`);
    expect(await user.answerTo(message)).toMatchObject({ code: 'cancelled' });
    release();
  });
});

test('a user without the permission can neither submit, view nor cancel', async () => {
  const permissions = { submit_task: ['ana'], view: ['ana'], cancel_own: false };
  const mesh = await startMesh({ config: { agentic_dispatch: { permissions } } });
  const [ana, bob] = ['ana', 'bob'].map((user_id) => mesh.client.user({ user_id }));

  for (const [user, text] of [
    [bob, 'work'],
    [bob, '/status'],
    [bob, '/loops'],
    [bob, '/trajectory'],
    [ana, '/cancel'],
    [ana, '/pause'],
    [ana, '/resume'],
  ]) {
    expect(await user.ask(text)).toMatchObject({ type: 'error', code: 'permission_denied' });
  }
  expect((await bob.ask('/help')).content).not.toContain('/status');
  expect(await mesh.api('bob', '/message', { content: 'work' })).toMatchObject({
    status: 200,
    body: { code: 'permission_denied' },
  });
  for (const path of ['/loops', '/loops/x', '/loops/x/trajectory', '/activity', '/approvals', '/debug/state']) {
    expect((await mesh.api('bob', path)).status).toBe(403);
  }
  expect((await mesh.api('bob', '/loops/x/signal', { type: 'pause' })).status).toBe(403);
  expect(mesh.model.calls).toEqual([]);
  expect((await ana.ask('work')).type).toBe('result');
});

test('a noisy user is refused at the door while others are served, and so is everyone once the mesh is full', async () => {
  const { client, model } = await startMesh({
    config: { agentic_dispatch: { rate_limit_per_minute: 3, max_active_loops: 2 } },
  });
  const [noisy, codes] = [client.user(), []];
  for (let n = 0; n < 5; n++) codes.push((await noisy.ask('again')).code);
  expect([codes.slice(2), (await client.user().ask('quiet')).type]).toEqual([
    [undefined, 'rate_limited', 'rate_limited'],
    'result',
  ]);

  const release = model.hold('slow');
  const admin = client.user({ user_id: 'admin' });
  const first = await admin.begin('slow');
  const queued = await admin.begin('queued');
  await expect.poll(async () => (await admin.ask('/loops all')).content).toContain(`${queued.loop_id}  pending`);
  expect((await client.user().begin('slow')).loop_id).toBeDefined();
  await expect.poll(async () => (await client.user().ask('one more')).code).toBe('overloaded');
  await admin.send('slow', { message_id: first.message_id });
  await admin.ask('/help');
  expect(client.heard.filter(({ message_id, code }) => message_id === first.message_id && code)).toEqual([]);
  expect((await noisy.ask(`/status ${first.loop_id}`)).code).toBe('loop_not_found');
  release();
  await expect.poll(async () => (await client.user().ask('one more')).type).toBe('result');

  await client.jsm.consumers.delete('USER', 'agentic-dispatch-user-message');
  await client.user().ask('/help');
  await client.settled();
  expect(model.callsFor('again')).toHaveLength(3);
});
