import { beforeAll, describe, expect, test } from 'vitest';
import { startMesh } from './support/mesh.ts';
import { startParley } from './support/process.ts';
import { unique, until } from './support/scratch.ts';
import { calling, plainTool, promptFor } from './support/tool-script.ts';

const parameters = { type: 'object', properties: { path: { type: 'string' } }, required: ['path'] };
const writing = (...paths) => calling(...paths.map((path) => ['write', { path }]));

async function meshWithWrite(config = {}) {
  const agents = { general: { tools: ['write'], delegates: ['clerk'] }, clerk: { tools: ['write'] } };
  const permissions = { approve: ['admin', 'reviewer', { user: 'ops', channel: 'web' }] };
  const mesh = await startMesh({ config: { agents, agentic_dispatch: { permissions }, ...config } });
  const announcement = { parameters, approval_required: true };
  const runs = await plainTool(
    mesh.client,
    'write',
    (call) => ({ content: `wrote ${call.arguments.path}` }),
    announcement,
  );

  /** Starts a turn of the given rounds, and waits for its first prompt. */
  async function waiting(fields = {}, ...rounds) {
    const user = mesh.client.user(fields);
    const message = await user.begin(promptFor(mesh.model, ...(rounds.length ? rounds : [writing('a')])));
    const prompts = async () => (await user.responsesTo(message)).filter(({ type }) => type === 'prompt');
    const prompt = await until(async () => (await prompts())[0]);
    const answer = async () => (await user.answerTo(message)).content;
    return { user, message, prompt, prompts, answer, id: message.loop_id, call: prompt.data.call_id };
  }
  const runsOf = (id) => runs.filter(({ loop_id }) => loop_id === id);
  return { mesh, client: mesh.client, waiting, runsOf, reviewer: mesh.client.user({ user_id: 'reviewer' }) };
}

describe('approvals', () => {
  let { mesh, client, waiting, runsOf, reviewer } = {};
  beforeAll(async () => {
    ({ mesh, client, waiting, runsOf, reviewer } = await meshWithWrite());
  });

  test('the channel gets one prompt, and the call runs once, after the approval', async () => {
    const { user, message, prompt, id, call, answer } = await waiting();
    expect(prompt).toMatchObject({ in_reply_to: id, data: { tool_name: 'write', may_approve: false } });
    expect(prompt).not.toHaveProperty('task_id');
    for (const text of ['{"path":"a"}', 'Expires: ', `/reject ${call}`]) expect(prompt.content).toContain(text);
    expect((await user.ask('/status')).content).toContain(`Waits for: /approve ${call}`);
    expect((await reviewer.ask('/approvals')).data).toContainEqual(expect.objectContaining({ call_id: call }));
    expect(runsOf(id)).toEqual([]);

    const [first, second] = await Promise.all([reviewer.ask(prompt.actions[0].id), reviewer.ask(`/reject ${call}`)]);
    expect([first.type, second.code]).toEqual(['status', 'not_pending']);
    expect(await answer()).toBe('wrote a');
    expect(await reviewer.ask(`/approve ${call}`)).toMatchObject({ code: 'not_pending' });
    await client.settled();
    expect(runsOf(id)).toMatchObject([{ approved_by: 'reviewer' }]);
    expect((await user.responsesTo(message)).map(({ type }) => type)).toEqual(['status', 'prompt', 'result']);
    expect((await user.ask('/trajectory')).content).toMatch(
      /2\. Tool write, .* approved by reviewer\n.*\n +Result: wrote a/,
    );
  });

  test('arguments cannot pass for the prompt, and long ones can be read in full', async () => {
    const path = `x\n/approve other\u202e\u009b\`${'y'.repeat(3000)}end`;
    const { prompt, call } = await waiting({}, writing(path));
    expect(prompt.content).toContain('x\\n/approve other\\u202e\\u009b\\u0060y');
    expect(prompt.content).toContain(`more characters)\nRead them in full first: /approvals ${call}`);
    const { content } = await reviewer.ask(`/approvals ${call}`);
    expect(JSON.parse(content.match(/^Arguments: (.*)$/m)[1])).toEqual({ path });
  });

  test('a rejection tells the model why, and a typo in new arguments leaves the call waiting', async () => {
    const { id, prompts, answer } = await waiting({}, writing('a', 'b'));
    await until(async () => (await prompts()).length === 2);
    const calls = (await prompts()).map(({ data }) => data.call_id).sort();
    for (const rest of ['{"pth":"c"}', '{"path":', '[]', '']) {
      expect(await reviewer.ask(`/modify ${calls[1]} ${rest}`)).toMatchObject({ code: 'invalid_message' });
    }
    expect(await reviewer.ask(`/approve ${calls[1]} {"path":"c"}`)).toMatchObject({ code: 'invalid_message' });
    await reviewer.ask(`/reject ${calls[0]} not that file`);
    await reviewer.ask(`/modify ${calls[1]} {"path": "c"}`);
    expect(await answer()).toMatch(/approval_rejected: .*not that file \| .*wrote c$/s);
    expect(runsOf(id)).toMatchObject([{ arguments: { path: 'c' } }]);
  });

  test('without a call id, a decision counts only where it can mean one call', async () => {
    const twice = await waiting({ user_id: 'admin' }, writing('a'), writing('b'));
    expect(await reviewer.ask('/approve')).toMatchObject({ code: 'not_pending' });
    await twice.user.ask('/approve');
    const [, { data }] = await until(async () => (await twice.prompts()).length === 2 && twice.prompts());
    for (const line of ['/approve', `/approve ${twice.id}`]) {
      const listing = expect.stringContaining(`/approve ${data.call_id}`);
      expect(await twice.user.ask(line)).toMatchObject({ code: 'not_pending', content: listing });
    }
    expect(await reviewer.ask(`/approve ${twice.call}`)).toMatchObject({ code: 'not_pending' });
    expect(runsOf(twice.id)).toHaveLength(1);

    const once = await waiting({ channel_id: twice.user.channel_id });
    expect(await twice.user.ask('/approve')).toMatchObject({ code: 'not_pending' });
    await reviewer.ask(`/approve ${once.id}`);
    expect(await once.answer()).toBe('wrote a');
  });

  test('nobody decides or lists without the permission, which shows nothing else of a loop', async () => {
    const { user, id, call } = await waiting();
    const others = [
      client.user({ user_id: 'admin', channel_type: 'slim' }),
      client.user({ user_id: 'ops', channel_type: 'slack' }),
    ];
    for (const who of [user, ...others]) {
      for (const line of ['/approvals', '/approve', `/approve ${call}`, `/reject ${call}`, `/modify ${call} {}`]) {
        expect(await who.ask(line)).toMatchObject({ code: 'permission_denied' });
      }
    }
    const body = { decision: 'approve', execution_id: call };
    expect((await mesh.api('ops', '/approvals')).status).toBe(403);
    expect((await mesh.api('ops', `/loops/${id}/approval`, body)).status).toBe(403);
    expect((await mesh.api('reviewer', `/loops/${id}/approval`, { ...body, user_id: 'admin' })).status).toBe(403);
    for (const line of ['/status', '/trajectory', '/pause']) {
      expect(await reviewer.ask(`${line} ${id}`)).toMatchObject({ code: 'loop_not_found' });
    }
    expect(runsOf(id)).toEqual([]);
  });

  test("a partner's call waits for a local approver, and its group gets no prompt", async () => {
    const partner = client.user({ channel_type: 'slim' });
    const loop_id = unique('loop');
    const { channel_type, channel_id, user_id } = partner;
    const tools = [{ name: 'write', parameters }];
    const task = { task_id: loop_id, loop_id, role: 'general', prompt: promptFor(mesh.model, writing('p')), tools };
    await client.publish(`agent.task.${loop_id}`, {
      ...task,
      channel_type,
      channel_id,
      user_id,
      allowed_tools: ['write'],
    });
    const { call_id } = await client.first(`agent.approval_pending.${loop_id}`);
    expect((await reviewer.ask(`/approvals ${call_id}`)).content).toContain(`for the partner ${user_id}`);
    await client.settled();
    expect(await client.stored(`user.response.slim.${channel_id}`)).toEqual([]);
  });

  test("a sub-task asks in its parent's channel, and a queued message can find out why it waits", async () => {
    const task = promptFor(mesh.model, writing('deep'));
    const { user, id, call, prompt, answer } = await waiting({}, calling(['delegate', { agent: 'clerk', task }]));
    const queued = await user.begin('next');
    expect(prompt.in_reply_to).not.toBe(id);
    expect((await user.ask(`/status ${queued.loop_id}`)).content).toContain(
      `Waits for: the end of loop ${id}, which is executing\nWaits for: /approve ${call}`,
    );
    await reviewer.ask(`/approve ${call}`);
    expect(await answer()).toBe('wrote deep');
  });

  test('over HTTP, a wait ends with the prompt, and a decision must name its loop and call', async () => {
    const message = { content: promptFor(mesh.model, writing('h')), message_id: unique() };
    const { status, body } = await mesh.api('admin', '/message?wait=true', message);
    expect([status, body.type]).toEqual([202, 'prompt']);
    const { loop_id, execution_id } = body.data;
    expect((await mesh.api('reviewer', '/approvals')).body).toContainEqual(expect.objectContaining({ execution_id }));

    const other = await waiting();
    const decide = (fields) => mesh.api('reviewer', `/loops/${loop_id}/approval`, { decision: 'approve', ...fields });
    for (const [expected, fields] of [
      [400, {}],
      [400, { execution_id, decision: 'modify' }],
      [400, { execution_id, modified_arguments: { path: 'z' } }],
      [409, { execution_id: other.call }],
      [409, { execution_id: other.call, call_id: execution_id }],
    ]) {
      expect((await decide(fields)).status).toBe(expected);
    }
    expect(await decide({ execution_id })).toMatchObject({ status: 200, body: { loop_id, accepted: true } });
    expect(await decide({ execution_id })).toMatchObject({ status: 409, body: { code: 'not_pending' } });
    expect(await mesh.api('admin', '/message?wait=true', message)).toMatchObject({
      status: 200,
      body: { content: 'wrote h' },
    });
    expect(runsOf(other.id)).toEqual([]);
  });

  test('a decision on the bus counts only from a user with the permission, and only for its call', async () => {
    const { id, call, answer } = await waiting();
    const subject = `agent.approval_response.${id}`;
    const decision = { loop_id: id, call_id: call, decision: 'approve' };
    await client.publish(subject, decision);
    await client.publish(subject, { ...decision, approved_by: 'ops' });
    await client.publish(subject, { ...decision, approved_by: 'admin', call_id: `${call}0` });
    await client.settled();
    const dead = (await client.stored('dead.agentic-dispatch')).filter((letter) => letter.subject === subject);
    expect(dead.map(({ code }) => code)).toEqual(['permission_denied', 'not_pending']);
    expect(runsOf(id)).toEqual([]);
    await client.publish(subject, { ...decision, approved_by: 'admin' });
    expect(await answer()).toBe('wrote a');
  });

  test('an approve signal is a decision too', async () => {
    const { user, id, call, answer } = await waiting();
    const signal = { type: 'approve', loop_id: id, channel_type: 'web', channel_id: user.channel_id };
    await client.publish(`user.signal.${id}`, { ...signal, user_id: user.user_id });
    await client.first(`user.response.web.${user.channel_id}`, ({ code }) => code === 'permission_denied');
    await client.publish(`user.signal.${id}`, { ...signal, user_id: 'ops', payload: { call_id: call } });
    expect(await answer()).toBe('wrote a');
    expect(runsOf(id)).toMatchObject([{ approved_by: 'ops' }]);
  });

  test('parley send says how to approve, and parley approvals, approve and reject do it', async () => {
    const flags = ['--config', mesh.file, '--data-dir', mesh.dataDir];
    const sending = startParley(['send', promptFor(mesh.model, writing('one', 'two')), '--user', 'cli-user', ...flags]);
    await until(() => sending.stderr.match(/ reject \S+ --user APPROVER --config /g)?.length === 2);
    const listed = JSON.parse((await mesh.parley(['approvals', '--json', '--user', 'admin'])).stdout);
    const [one, two] = listed.filter(({ user_id }) => user_id === 'cli-user').map(({ call_id }) => call_id);
    expect(sending.stderr).toContain(` approve ${one} `);

    const results = await Promise.all([
      mesh.parley(['approve', one, '--user', 'cli-user']),
      mesh.parley(['approve', one, '--user', 'admin', '--arguments', '{oops']),
      mesh.parley(['approve', one, '--user', 'admin', '--arguments', '{"path":"three"}']),
      mesh.parley(['reject', two, '--user', 'admin', '--reason', 'too many']),
    ]);
    expect(results.map(({ code }) => code)).toEqual([1, 2, 0, 0]);
    expect(await sending.exited).toBe(0);
    expect(sending.stdout).toMatch(/wrote three \| .*too many\n$/);
  });

  test('parley chat shows the prompt, and takes the decision as its next line', async () => {
    const input = `${promptFor(mesh.model, writing('chat'))}\n/approve\n`;
    expect(await mesh.parley(['chat', '--user', 'admin'], { input })).toEqual({
      code: 0,
      stdout: expect.stringContaining('wrote chat\n'),
      stderr: expect.stringContaining('write waits for approval'),
    });
  });

  test('a decision that was refused does not come good when it is delivered again', async () => {
    const mine = await waiting({ user_id: 'admin' }, writing('a'));
    const theirs = await waiting({ channel_id: mine.user.channel_id }, writing('b'), writing('c'));
    for (const line of ['/approve', `/approve ${theirs.id}:call:2:0`]) {
      expect(await mine.user.ask(line)).toMatchObject({ code: 'not_pending' });
    }
    await reviewer.ask(`/approve ${theirs.call}`);
    await until(async () => (await theirs.prompts()).some(({ data }) => data.call_id === `${theirs.id}:call:2:0`));

    async function deliverAgain() {
      await client.settled();
      await client.jsm.consumers.delete('USER', 'agentic-dispatch-user-message');
      await until(() => client.jsm.consumers.info('USER', 'agentic-dispatch-user-message'));
      await client.settled();
    }
    await deliverAgain();
    await theirs.user.ask('/cancel');
    await theirs.answer();
    await deliverAgain();
    expect([runsOf(mine.id).length, runsOf(theirs.id).length]).toEqual([0, 1]);
  });

  test('a call waits through a SIGKILL, and is asked about only once', async () => {
    const { id, call, prompts, answer } = await waiting();
    await mesh.restart('agentic-dispatch');
    await until(() => client.nc.flush().then(() => true));
    expect(await reviewer.ask(`/approve ${call}`)).toMatchObject({ type: 'status' });
    expect(await answer()).toBe('wrote a');
    expect([runsOf(id).length, (await prompts()).length]).toEqual([1, 1]);
  });
});

test('a call that nobody approves in time is refused, and a late approval changes nothing', async () => {
  const { client, mesh, reviewer, runsOf } = await meshWithWrite({ agentic_loop: { approval_timeout: '500ms' } });
  const { in_reply_to: id, content } = await client.user().ask(promptFor(mesh.model, writing('late')));
  expect(content).toContain('approval_rejected: nobody approved');
  const { call_id } = await client.first(`agent.approval_pending.${id}`);
  expect(await reviewer.ask(`/approve ${call_id}`)).toMatchObject({ code: 'not_pending' });
  expect(runsOf(id)).toEqual([]);
});

test('each call is decided once, also while the loop service is away, and a self-declared principal counts for nothing', async () => {
  const mesh = await startMesh({
    layout: 'split',
    config: { agents: { general: { tools: '*', approval_required: '*' } } },
  });
  const { client, model } = mesh;
  await plainTool(client, 'pay', () => ({ content: 'paid' }));
  const [user, admin] = [client.user(), client.user({ user_id: 'admin' })];
  const message = await user.begin(promptFor(model, calling(['pay'], ['pay'])));
  await until(async () => (await user.responsesTo(message)).length === 3);
  const [{ loop_id }, [a, b]] = [message, [0, 1].map((n) => `${message.loop_id}:call:1:${n}`)];
  await mesh.of('agentic-loop').kill('SIGTERM');

  const forged = {
    loop_id,
    call_id: b,
    decision: 'approve',
    approved_by: 'eve',
    principal: { class: 'human', id: 'admin' },
  };
  await client.publish(`agent.approval_response.${loop_id}`, forged);
  expect(await client.first('dead.agentic-dispatch')).toMatchObject({ code: 'permission_denied' });
  for (const command of [`/approve ${a}`, `/reject ${b}`]) expect((await admin.ask(command)).type).toBe('status');
  expect(await admin.ask(`/reject ${a}`)).toMatchObject({ code: 'not_pending' });

  await mesh.start('agentic-loop');
  expect((await user.answerTo(message)).content).toBe('paid | Tool error: approval_rejected: admin refused this call.');
});
