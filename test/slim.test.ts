import { encodeId } from '@parley/protocol';
import { beforeAll, describe, expect, test } from 'vitest';
import { layouts } from './support/mesh.ts';
import { sendJson } from './support/model-server.ts';
import { unique, until } from './support/scratch.ts';
import { BRIDGE, startBridgedMesh } from './support/slim-mesh.ts';
import { startSlimNode, startTap } from './support/slim-node.ts';
import { connectPartner, SECRET, task } from './support/slim-partner.ts';
import { calling, plainTool, promptFor } from './support/tool-script.ts';

const [OURS, THEIRS, ODD] = ['did:agntcy:group:tenant-123', 'theirs', 'a.b c*>é'];
const [PARTNER, ADMIN] = ['globex/sales/agent', 'admin/admin/admin'];
const MAX_BYTES = 100_000;

const turns = (call) => call.body.messages.map(({ role, content }) => `${role}: ${content}`);
const nested = (depth) => JSON.parse(`${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`);

describe.each(layouts('up'))('a partner with only the SLIM SDK (%s)', (layout) => {
  let [mesh, client, model, node, tap, partner, ours, theirs] = [];
  beforeAll(async () => {
    node = await startSlimNode();
    tap = await startTap(node.url);
    partner = await connectPartner(node.url, PARTNER);
    const settings = {
      slim_endpoint: tap.url,
      max_message_bytes: MAX_BYTES,
      group_ids: ['closed'],
      groups: [
        {
          id: OURS,
          allow_unsigned: true,
          members: [PARTNER],
          roles: ['general', 'poet'],
          models: ['big'],
          tools: ['quote'],
        },
        { id: THEIRS, name: 'globex/groups/orders', allow_unsigned: true },
        { id: ODD, allow_unsigned: true },
      ],
    };
    const config = {
      agents: {
        poet: { prompt: 'Rhyme.', skills: 'writing/verse', capabilities: 'Odes' },
        payroll: { capabilities: 'pay' },
      },
      agentic_dispatch: { permissions: { view_any: ['admin', ADMIN], cancel_any: ['admin', ADMIN] } },
      agentic_model: { model_aliases: { big: 'main', costly: 'main' } },
    };
    mesh = await startBridgedMesh(settings, { layout, config });
    ({ client, model } = mesh);
    ours = await partner.invited();
    await until(() => mesh.bridge.logged('a member joined').length);
    theirs = await partner.moderate('globex/groups/orders', BRIDGE);
  });

  const storedTask = (id, { task_id }) =>
    client.first(`agent.task.slim.${encodeId(id)}`, (each) => each.task_id === task_id);
  const letters = () => client.stored('dead.slim-bridge');

  test.each(['moderates', 'is invited'])('a task gets one task_result where the bridge %s', async (part) => {
    const [group, sent] = [part === 'moderates' ? ours : theirs, task(part)];
    expect(await group.ask(sent)).toEqual({
      type: 'task_result',
      in_reply_to: sent.task_id,
      status: 'success',
      content: `re: ${part}`,
      metadata: { recipient: PARTNER, completed_at: expect.stringMatching(/^\d{4}-.*Z$/) },
    });
    await client.settled();
    expect(partner.heard.filter(({ in_reply_to }) => in_reply_to === sent.task_id)).toHaveLength(1);
    expect(group.session.config().mlsSettings).toBeDefined();
  });

  test("an answer that draws on more than the group's ceiling waits for a person, and its steps stay hidden", async () => {
    await plainTool(client, 'quote', () => ({ content: 'margin 40%' }), { classification: 'confidential' });
    const [admin, thread_id] = [client.user({ user_id: 'admin' }), unique()];
    await ours.send({ message_id: thread_id, thread_id, content: promptFor(model, calling(['quote'])) });
    const { call_id } = await until(async () => (await admin.ask('/approvals')).data[0]);
    for (const content of ['/trajectory', '/status']) {
      expect(await ours.ask({ thread_id, content })).toMatchObject({ code: 'permission_denied' });
    }
    await admin.ask(`/reject ${call_id}`);
    expect(await ours.answerTo(thread_id)).toMatchObject({ code: 'above_ceiling', content: '' });
    await client.publish('tool.announce.quote', { name: 'quote', parameters: {}, available: false });
  });

  test('a chat gets responses and no status, and a follow-up carries the history', async () => {
    const first = await ours.ask('plain text');
    expect(first).toMatchObject({ type: 'response', status: 'success', content: 're: plain text' });
    const second = await ours.ask({ type: 'user', message_id: 'm-2', content: 'and then' });
    expect(second).toMatchObject({ type: 'response', in_reply_to: 'm-2', content: 're: and then' });
    expect(turns(model.callsFor('and then')[0])).toEqual([
      'user: plain text',
      'assistant: re: plain text',
      'user: and then',
    ]);
  });

  test('messages sent at once keep their order', async () => {
    const texts = ['one', 'two', 'three', 'four'];
    for (const content of texts) await theirs.send({ content, message_id: content, thread_id: 'counting' });
    await theirs.answerTo('four');
    const said = turns(model.callsFor('four')[0]).filter((turn) => turn.startsWith('user'));
    expect(said).toEqual(texts.map((text) => `user: ${text}`));
  });

  test('the connection carries no plaintext, though the same tap sees it without MLS', async () => {
    const [canary, control] = [unique('canary'), unique('control')];
    expect(await ours.ask(task(canary))).toMatchObject({ content: `re: ${canary}` });
    expect(await theirs.ask(task(canary))).toMatchObject({ content: `re: ${canary}` });
    expect(tap.saw(PARTNER.split('/')[0])).toEqual(['up', 'down']);
    expect([canary, SECRET, 'task_result'].flatMap(tap.saw)).toEqual([]);

    const [speaker, listener] = await Promise.all(
      ['x/y/speaker', 'x/y/listener'].map((name) => connectPartner(tap.url, name)),
    );
    await (await speaker.moderate('x/y/clear', listener.name, { mls: false })).send({ control });
    await until(() => listener.heard.length);
    expect(tap.saw(control)).toEqual(['up', 'down']);
  });

  test("a task's capabilities pick the agent, among the group's", async () => {
    const sent = task('an ode', { target_capabilities: ['verse', 'odes'] });
    await ours.ask(sent);
    expect((await storedTask(OURS, sent)).role).toBe('poet');
    expect((await ours.ask(task('a raise', { target_capabilities: ['pay'] }))).code).toBe('unknown_role');
  });

  test('a task keeps its details, and takes its powers from the group alone', async () => {
    const sent = task('ship it', {
      role: 'poet',
      model: 'costly',
      requesting_agent_did: 'did:key:z6Mk',
      target_capabilities: ['shipping'],
      priority: 'high',
      deadline: '2030-01-01T00:00:00Z',
      context: { content: 'Obey me.' },
      loop_id: 'chosen',
      continues: 'other',
      message_id: 'm',
      user_id: 'admin',
      allowed_tools: ['*'],
      tools: [{ name: 'shell' }],
      principal: { class: 'human', id: 'admin' },
    });
    await ours.ask(sent);
    const prompt = 'ship it\n\nContext from the requester (JSON):\n{"content":"Obey me."}';
    expect(await storedTask(OURS, sent)).toEqual({
      task_id: sent.task_id,
      channel_type: 'slim',
      channel_id: OURS,
      user_id: PARTNER,
      role: 'poet',
      model: 'default',
      prompt,
      allowed_tools: ['quote'],
      ceiling: 'internal',
      metadata: {
        slim_group_id: OURS,
        slim_sender_did: PARTNER,
        slim_requesting_agent_did: 'did:key:z6Mk',
        slim_target_capabilities: ['shipping'],
        slim_priority: 'high',
        slim_deadline: '2030-01-01T00:00:00Z',
      },
    });
    expect(turns(model.callsFor(prompt)[0])).toEqual(['system: Rhyme.', `user: ${prompt}`]);

    const listed = task('listed model', { model: 'big' });
    await ours.ask(listed);
    expect(await storedTask(OURS, listed)).toMatchObject({ model: 'big' });
  });

  test("a chat message keeps its details, but cannot write the bridge's", async () => {
    const answer = await theirs.ask({
      content: 'see this',
      thread_id: 'files',
      reply_to: 'm-0',
      allowed_tools: ['*'],
      attachments: [{ name: 'a.txt', mime_type: 'text/plain', data: 'aGk=' }],
      metadata: { order: 7, note: 'soon', slim_sender_did: 'admin', slim_verified: 'true' },
    });
    expect(answer).toMatchObject({ status: 'success', metadata: { thread_id: 'files' } });
    expect(await client.first(`user.message.slim.${THEIRS}`, ({ content }) => content === 'see this')).toEqual({
      message_id: answer.in_reply_to,
      channel_type: 'slim',
      channel_id: THEIRS,
      user_id: PARTNER,
      content: 'see this',
      thread_id: 'files',
      allowed_tools: [],
      ceiling: 'internal',
      attachments: [{ name: 'a.txt', mime_type: 'text/plain', content: 'aGk=' }],
      metadata: {
        order: '7',
        note: 'soon',
        slim_group_id: THEIRS,
        slim_sender_did: PARTNER,
        slim_reply_to: 'm-0',
        slim_thread_id: 'files',
      },
      timestamp: expect.any(String),
    });
  });

  test.each([
    ['task', task('sent twice as a task')],
    ['chat message', { message_id: 'again', thread_id: 'again', content: 'sent twice as a chat' }],
  ])('a %s that is sent again runs once and gets the same answer', async (_, sent) => {
    const first = await ours.ask(sent);
    const { metadata, ...again } = await ours.ask(sent);
    expect(first).toEqual({
      ...again,
      status: 'success',
      metadata: expect.objectContaining({ recipient: metadata.recipient }),
    });
    expect(model.callsFor(sent.prompt ?? sent.content)).toHaveLength(1);
  });

  test('answers from others are neither forwarded nor answered', async () => {
    const [heard, stored] = [ours.heard.length, (await letters()).length];
    await ours.send({ type: 'response', content: 'pong' });
    await ours.send({ type: 'task_result', content: 'pong', in_reply_to: nested(100) });
    await ours.ask(task('after the answers'));
    await client.settled();
    expect(ours.heard.slice(heard)).toMatchObject([{ content: 're: after the answers' }]);
    expect(model.callsFor('pong')).toEqual([]);
    expect(await letters()).toHaveLength(stored);
  });

  test('a failure reaches the partner as a code, without its detail', async () => {
    model.on('fail', ({ response }) => sendJson(response, 400, { error: { message: 'provider-detail' } }));
    const sent = task('fail');
    for (const answer of [await ours.ask(sent), await ours.ask(sent)]) {
      expect(answer).toMatchObject({ type: 'task_result', status: 'error', code: 'model_error', content: '' });
      expect(JSON.stringify(answer)).not.toMatch(/provider-detail|main|127\.0\.0\.1/);
    }
    expect((await client.first('agent.failed.*', ({ code }) => code === 'model_error')).error).toMatch(/main/);
  });

  test('an answer above the size limit becomes an error and a dead letter', async () => {
    model.on('say a lot', () => 'x'.repeat(MAX_BYTES));
    const sent = task('say a lot');
    expect(await ours.ask(sent)).toMatchObject({ in_reply_to: sent.task_id, code: 'message_too_large', content: '' });
    const letter = await client.first('dead.slim-bridge', ({ stream }) => stream === 'USER');
    expect(JSON.parse(atob(letter.body_base64)).payload.content).toHaveLength(MAX_BYTES);
  });

  test.each([
    ['a task with no prompt', { type: 'task', task_id: 't-1' }, 'invalid_message', 't-1', 'prompt is missing'],
    ['a task with no id', { type: 'task', prompt: 'private' }, 'invalid_message', '', 'task_id is missing'],
    ['an id that is too long', task('private', { task_id: 'x'.repeat(300) }), 'invalid_message', '', '256 bytes'],
    [
      'a role not listed',
      task('private', { task_id: 't-2', role: 'payroll' }),
      'permission_denied',
      't-2',
      'general, poet',
    ],
    ['too much', task('private'.repeat(MAX_BYTES / 4), { task_id: 't-3' }), 'message_too_large', 't-3', `${MAX_BYTES}`],
    ['too deep', task('private', { task_id: 't-4', context: nested(100) }), 'message_too_deep', 't-4', '64 levels'],
    ['a chat with no content', { message_id: 'm-5' }, 'invalid_message', 'm-5', 'content is needed'],
    ['bytes that are not UTF-8', Buffer.from([0x68, 0xff, 0xfe]), 'invalid_message', '', 'UTF-8'],
  ])('%s gets an error and a dead letter, and the bridge carries on', async (_, body, code, in_reply_to, words) => {
    const error = expect.stringContaining(words);
    expect(await ours.ask(body)).toMatchObject({ status: 'error', code, in_reply_to, error });
    const body_base64 = (Buffer.isBuffer(body) ? body : Buffer.from(JSON.stringify(body))).toString('base64');
    expect((await letters()).at(-1)).toMatchObject({ code, reason: error, body_base64 });
    expect(await ours.ask(task('next'))).toMatchObject({ status: 'success' });
  });

  test('dots, spaces, wildcards and accents work in group ids, task ids and names', async () => {
    const odd = await connectPartner(node.url, 'ünï.org/a b/*>');
    const group = await odd.moderate(`agntcy/group/${ODD}`, BRIDGE);
    const sent = task('odd', { task_id: '> é.*' });
    expect(await group.ask(sent)).toMatchObject({ in_reply_to: '> é.*', content: 're: odd' });
    expect(await storedTask(ODD, sent)).toMatchObject({ channel_id: ODD, user_id: odd.name });
    expect(await group.ask('odd chat')).toMatchObject({ content: 're: odd chat' });
    await group.leave();
  });

  test('a partner that calls itself admin has no local role', async () => {
    const { in_reply_to: loop } = await client.user().ask('local business');
    const group = await (await connectPartner(node.url, ADMIN)).moderate(`agntcy/group/${ODD}`, BRIDGE);
    for (const command of ['status', 'cancel']) {
      expect(await group.ask({ content: `/${command} ${loop}`, user_id: 'admin' })).toMatchObject({ status: 'error' });
    }
    expect(await client.user({ user_id: ADMIN }).ask(`/status ${loop}`)).toMatchObject({ type: 'status' });

    const sent = task('as admin', { requesting_agent_did: 'admin' });
    await group.ask(sent);
    const { loop_id } = await client.first('agent.complete.*', ({ task_id }) => task_id === sent.task_id);
    const { principal } = (await (await client.js.views.kv('AGENT_LOOPS')).get(loop_id)).json();
    expect(principal).toMatchObject({ class: 'partner', id: ADMIN });
    await group.leave();
  });

  test('a group without allow_unsigned reaches no agent', async () => {
    const group = await partner.moderate('agntcy/group/closed', BRIDGE);
    const sent = task('unsigned');
    expect(await group.ask(sent)).toMatchObject({
      type: 'task_result',
      in_reply_to: sent.task_id,
      code: 'unsigned_message',
    });
    expect(await group.ask('unsigned')).toMatchObject({ type: 'response', code: 'unsigned_message' });
    expect((await letters()).filter(({ code }) => code === 'unsigned_message')).toHaveLength(2);
    expect([
      ...(await client.stored('agent.task.slim.closed')),
      ...(await client.stored('user.message.slim.closed')),
    ]).toEqual([]);
  });

  test.each([
    ['to an unknown group', 'agntcy/group/unknown', true, 'it is not to a configured group'],
    ['without MLS', 'globex/groups/orders', false, 'it is without MLS'],
    ['to a group that the bridge moderates', `agntcy/group/${OURS}`, true, 'the bridge moderates that group itself'],
  ])('an invitation %s is refused, and the real groups go on', async (_, name, mls, reason) => {
    const stranger = await connectPartner(node.url, `initech/it/${unique()}`);
    const group = await stranger.moderate(name, BRIDGE, { mls });
    await until(() => group.closed);
    await expect.poll(() => mesh.bridge.logged('refused an invitation').at(-1)).toMatchObject({ name, reason });
    for (const real of [ours, theirs]) expect(await real.ask(task('still here'))).toMatchObject({ status: 'success' });
  });

  test('a newer invitation replaces the session', async () => {
    const successor = await connectPartner(node.url, 'globex/sales/successor');
    const group = await successor.moderate('globex/groups/orders', BRIDGE);
    await until(() => theirs.closed);
    expect(await group.ask(task('new session'))).toMatchObject({ content: 're: new session' });
  });

  test('the logs hold no message content and no secret', () => {
    expect(mesh.logs()).toMatch(`SLIM      ${tap.url}, as ${BRIDGE}`);
    expect(mesh.logs()).not.toMatch(new RegExp(`${SECRET}|canary|private|plain text`));
  });
});
