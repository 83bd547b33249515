import { beforeAll, describe, expect, test } from 'vitest';
import { startMesh } from './support/mesh.ts';
import { sendJson } from './support/model-server.ts';
import { sized, slowTest, unique, until } from './support/scratch.ts';
import { calling, plainTool, promptFor } from './support/tool-script.ts';

const ORDER = {
  type: 'object',
  properties: { no: { type: 'integer' } },
  required: ['no'],
  additionalProperties: false,
};
const offered = (call) => (call.body.tools ?? []).map((tool) => tool.function.name);

describe('loops with tools written in plain NATS', () => {
  let [client, model, orders] = [];
  beforeAll(async () => {
    const agents = {
      general: { tools: '*', delegates: ['clerk', 'general'] },
      clerk: { prompt: 'You look up orders.', tools: ['get_*'] },
      careful: { tools: '*', approval_required: ['get_order'], delegates: ['clerk'] },
      hasty: { timeout: '300ms' },
      bare: {},
    };
    ({ client, model } = await startMesh({ config: { agents } }));
    orders = await plainTool(client, 'get_order', (call) => ({ content: `order ${call.arguments.no} shipped` }), {
      parameters: ORDER,
    });
    await plainTool(client, 'broken', () => ({ error: 'the database is down' }));
    await plainTool(client, 'silent', () => undefined, { timeout_ms: 100 });
  });

  async function runTask(fields) {
    const id = unique();
    await client.publish(`agent.task.${id}`, { task_id: id, loop_id: id, role: 'general', ...fields });
    return client.first(`$KV.AGENT_LOOPS.COMPLETE_${id}`);
  }
  const request = async (subject, body) =>
    (await client.nc.request(subject, JSON.stringify(body), { timeout: 20_000 })).json();
  const signal = (loop_id, type) => client.publish(`agent.signal.${loop_id}`, { loop_id, type });
  const stateOf = async (id) => (await client.stored(`$KV.AGENT_LOOPS.${id}`)).at(-1)?.state;

  test('rounds of calls reach the tool with a principal and a key, and leave a trajectory', async () => {
    const user = client.user();
    const prompt = promptFor(model, calling(['get_order', { no: 1 }]), calling(['get_order', { no: 2 }]));
    const { content, in_reply_to: id } = await user.ask(prompt, { metadata: { ticket: '7' } });
    expect(content).toBe('order 1 shipped | order 2 shipped');

    const calls = orders.filter(({ loop_id }) => loop_id === id);
    expect(calls).toMatchObject(
      Array(2).fill({ principal: { class: 'human', id: user.user_id }, metadata: { ticket: '7' } }),
    );
    expect(calls[0].idempotency_key).not.toBe(calls[1].idempotency_key);
    const stored = await client.first(`$KV.AGENT_TRAJECTORIES.${id}`);
    expect(stored).toMatchObject({
      outcome: 'complete',
      total_tokens_in: 60,
      ...(await request('agentic.query.trajectory', { loopId: id })),
    });
    expect(stored.steps.map(({ step_type }) => step_type)).toEqual([
      'model_call',
      'tool_call',
      'model_call',
      'tool_call',
      'model_call',
    ]);
    expect(stored.steps[1]).toMatchObject({
      tool_name: 'get_order',
      tool_arguments: { no: 1 },
      tool_result: 'order 1 shipped',
    });
    expect((await request('agentic.query.trajectory', { loopId: id, limit: 2 })).steps).toHaveLength(2);
    expect(await request('agentic.query.trajectory', { loopId: 'none' })).toMatchObject({ code: 'loop_not_found' });
  });

  test('parallel calls are all out at once, and their results keep the order of the calls', async () => {
    const second = Promise.withResolvers();
    await plainTool(client, 'pair', async ({ arguments: { first } }) => {
      if (first) await second.promise;
      else setImmediate(second.resolve);
      return { content: first ? 'one' : '' };
    });
    const prompt = promptFor(model, calling(['pair', { first: true }], ['pair', {}]));
    expect((await client.user().ask(prompt)).content).toBe('one | (empty result)');
  });

  test.each([
    [
      'wrong arguments',
      ['get_order', { no: 'x', extra: 1 }],
      /must NOT have additional properties \(extra\); no must be integer/,
    ],
    ['arguments that are not JSON', ['get_order', '{"no": 4'], /arguments are not valid/],
    ['an unknown tool', ['rm -rf >', {}], /no tool called .*Use one of: .*get_order/],
    ['a failing tool', ['broken'], /the database is down/],
    ['a tool that never answers', ['silent'], /did not answer in time.*outcome is unknown/],
  ])('%s goes back to the model as an error that it can correct', async (_, call, error) => {
    const [user, prompt] = [client.user(), promptFor(model, calling(call), calling(['get_order', { no: 9 }]))];
    const [first, second] = (await user.ask(prompt)).content.split(' | ');
    expect([first, second]).toEqual([expect.stringMatching(error), 'order 9 shipped']);

    const next = unique();
    await user.ask(next);
    for (const { function: called } of model
      .callsFor(next)[0]
      .body.messages.flatMap(({ tool_calls = [] }) => tool_calls)) {
      expect([called.name, typeof JSON.parse(called.arguments)]).toEqual([expect.stringMatching(/^[\w-]+$/), 'object']);
    }
  });

  test('an agent is offered its own tools, which a task can narrow and not widen', async () => {
    const offeredTo = async (fields) => {
      const prompt = unique();
      await runTask({ prompt, ...fields });
      return offered(model.callsFor(prompt)[0]);
    };
    const tools = ['broken', 'own'].map((name) => ({ name, parameters: { type: 'object' } }));
    expect(await offeredTo({ role: 'clerk' })).toEqual(['get_order']);
    expect(await offeredTo({ role: 'clerk', tools, allowed_tools: ['*'] })).toEqual([]);
    expect(await offeredTo({ role: 'bare' })).toEqual([]);
    expect(await offeredTo({ role: 'bare', tools })).toEqual(['own']);
    expect(await offeredTo({ allowed_tools: ['broken'] })).toEqual(['broken']);
    expect(await offeredTo({ channel_type: 'slim', channel_id: 'g', user_id: 'admin' })).toEqual([]);
    const denied = await runTask({ role: 'clerk', prompt: promptFor(model, calling(['broken'])) });
    expect(denied.result).toContain('no tool called broken');
  });

  test('a tool that only the task defines is called, can be forced once, and can end the loop', async () => {
    await plainTool(client, 'submit', () => ({ content: 'submitted', stop_loop: true }), null);
    const prompt = promptFor(model, calling(['nothing']), calling(['submit']));
    const tools = [{ name: 'submit', parameters: { type: 'object' } }];
    expect(await runTask({ prompt, tools, tool_choice: { mode: 'required' } })).toMatchObject({
      result: 'submitted',
      iterations: 2,
    });
    expect(model.callsFor(prompt).map(({ body }) => body.tool_choice)).toEqual(['required', undefined]);
  });

  test('tool.list names the tools, until one is withdrawn', async () => {
    await plainTool(client, 'passing', () => undefined, { provider: 'crm' });
    const passing = async () => (await request('tool.list', {})).tools.find(({ name }) => name === 'passing');
    await expect.poll(passing).toMatchObject({ provider: 'crm', available: true, description: 'passing' });
    await client.publish('tool.announce.passing', { name: 'passing', parameters: {}, available: false });
    await expect.poll(passing).toBeUndefined();
  });

  test("a sub-task's answer goes to its parent, not to the channel, and the tool sees the chain", async () => {
    const [user, inner] = [client.user(), promptFor(model, calling(['get_order', { no: 77 }]))];
    const message = await user.send(promptFor(model, calling(['delegate', { agent: 'clerk', task: inner }])));
    expect((await user.answerTo(message)).content).toBe('order 77 shipped');
    await client.settled();
    expect((await user.responsesTo(message)).map(({ type }) => type)).toEqual(['status', 'result']);
    expect(model.callsFor(inner)[0].body.messages.map(({ content }) => content)).toEqual([
      'You look up orders.',
      inner,
    ]);
    expect(orders.at(-1).principal).toMatchObject({ id: user.user_id, chain: [{ class: 'agent', id: 'general' }] });
  });

  test("a sub-task avoids neither its parent's approvals nor a task's list of tools", async () => {
    const [id, inner] = [unique(), promptFor(model, calling(['get_order', { no: 13 }]))];
    const prompt = promptFor(model, calling(['delegate', { agent: 'clerk', task: inner }]));
    await client.publish(`agent.task.${id}`, { task_id: id, loop_id: id, role: 'careful', prompt });
    expect(await client.first('agent.approval_pending.>')).toMatchObject({
      tool_name: 'get_order',
      arguments: { no: 13 },
    });
    await signal(id, 'cancel');

    const narrowed = await runTask({ prompt, tools: [{ name: 'broken', parameters: {} }] });
    expect(narrowed.result).toContain('no tool called delegate');
    expect(orders.filter((call) => call.arguments.no === 13)).toEqual([]);
  });

  test('a task that continues itself fails', async () => {
    await client.publish('agent.task.ring', {
      task_id: 'ring',
      loop_id: 'ring',
      continues: 'ring',
      role: 'bare',
      prompt: 'x',
    });
    expect(await client.first('agent.failed.ring')).toMatchObject({
      error: expect.stringContaining('wait for itself'),
    });
  });

  test('an answer that was cut off says so', async () => {
    const choices = [{ message: { content: 'The total is 1' }, finish_reason: 'length' }];
    model.on('the total?', ({ response }) => sendJson(response, 200, { choices }));
    expect((await client.user().ask('the total?')).content).toMatch(/^The total is 1\n\n\[The answer was cut off/);
  });

  test('only the newest attachments are carried on', async () => {
    const user = client.user();
    for (const name of ['old.png', 'new.png']) {
      await user.ask('look', {
        attachments: [{ type: 'image', name, mime_type: 'image/png', content: 'AAAA'.repeat(100_000) }],
      });
    }
    await user.ask('and now?');
    const [old, , fresh] = model.callsFor('and now?')[0].body.messages.map((message) => JSON.stringify(message));
    expect([old.length < 500, fresh.length > 400_000]).toEqual([true, true]);
    expect(old).toMatch(/old\.png.*no longer kept/);
  });

  test('an agent that always delegates stops at the depth limit', async () => {
    model.on('deeper', (call) => {
      const last = call.body.messages.at(-1);
      return last.role === 'tool' ? `(${last.content})` : calling(['delegate', { agent: 'general', task: 'deeper' }]);
    });
    expect((await client.user().ask('deeper')).content).toMatch(
      /^\(\(\(Tool error: there is no tool called delegate.*\)\)\)$/,
    );
  });

  test('cancelling a loop cancels its sub-tasks, and aborts the model call in flight', async () => {
    const [user, leaf] = [client.user(), unique()];
    model.hold(leaf);
    const middle = promptFor(model, calling(['delegate', { agent: 'clerk', task: leaf }]));
    const message = await user.send(promptFor(model, calling(['delegate', { agent: 'general', task: middle }])));
    const call = await until(() => model.callsFor(leaf)[0]);
    await user.ask('/cancel');
    expect(await user.answerTo(message)).toMatchObject({ code: 'cancelled' });
    await until(() => call.aborted);
    await client.settled();
    const events = (await client.stored('agent.complete.>')).filter(({ user_id }) => user_id === user.user_id);
    expect(events.map(({ outcome }) => outcome)).toEqual(['cancelled', 'cancelled', 'cancelled']);
  });

  test('a paused loop keeps the answer that was on its way, and acts on it only when resumed', async () => {
    const [user, prompt] = [client.user(), unique()];
    const release = model.hold(prompt);
    const message = await user.begin(prompt);
    await until(() => model.callsFor(prompt).length);
    await signal(message.loop_id, 'pause');
    await expect.poll(() => stateOf(message.loop_id)).toBe('paused');
    model.on(prompt, () => 'done');
    release(calling(['get_order', { no: 5 }]));
    await client.settled();
    expect(orders.filter(({ loop_id }) => loop_id === message.loop_id)).toEqual([]);

    await signal(message.loop_id, 'resume');
    expect((await user.answerTo(message)).content).toBe('done');
    expect(model.callsFor(prompt)).toHaveLength(2);
  });

  test('a deadline fires with no traffic, and aborts the model call', async () => {
    const prompt = unique();
    model.hold(prompt);
    expect(await runTask({ role: 'hasty', prompt })).toMatchObject({ outcome: 'failed', reason: 'timeout' });
    await until(() => model.callsFor(prompt).every(({ aborted }) => aborted));
  });
});

test('a deadline fires after a restart', async () => {
  const mesh = await startMesh({
    layout: 'split',
    services: ['agentic-dispatch', 'agentic-loop'],
    config: { agentic_loop: { timeout: '2s' } },
  });
  const user = mesh.client.user();
  const message = await user.begin('nobody serves the model');
  await mesh.client.first(`agent.request.${message.loop_id}`);
  await mesh.restart('agentic-loop');
  expect(await user.answerTo(message)).toMatchObject({ type: 'error', code: 'timeout' });

  await mesh.start('agentic-model');
  await mesh.client.settled();
  expect(mesh.model.calls).toEqual([]);
});

test('a result that came in time counts, though the replica that held it never acted on it', async () => {
  const { client, model, ...mesh } = await startMesh({ layout: 'split', config: { nats: { ack_wait: '1m' } } });
  const calls = await plainTool(client, 'pay', () => undefined, { timeout_ms: 3000 });
  const user = client.user();
  const message = await user.send(promptFor(model, calling(['pay'])));
  const { id } = await until(() => calls[0]);
  await mesh.of('agentic-loop').kill('SIGTERM');
  await client.publish(`tool.result.${id}`, { call_id: id, content: 'paid' });
  const deadReplica = await client.js.consumers.get('AGENT', 'agentic-loop-tool-result-all');
  expect((await deadReplica.next()).subject).toBe(`tool.result.${id}`);

  await mesh.start('agentic-loop');
  expect((await user.answerTo(message)).content).toBe('paid');
});

test('a conversation outlives a window that nobody configured, and a summariser that is smaller still', async () => {
  const { client, model } = await startMesh({
    config: ({ url }) => ({
      model_registry: {
        endpoints: { main: { url, model: '32000' }, small: { url, model: '2000' } },
        capabilities: { summarization: { preferred: ['small'] } },
        defaults: { model: 'main' },
      },
    }),
  });
  model.otherwise = ({ body, said, response }) => {
    const error = { message: "This model's maximum context length was exceeded" };
    if (JSON.stringify(body.messages).length > Number(body.model)) return sendJson(response, 400, { error });
    return body.messages[0].content.startsWith('Summarise') ? `It began with ${said.match(/turn 0/)}.` : 'fine';
  };
  const user = client.user();
  for (let turn = 0; turn < 12; turn++)
    expect((await user.ask(`turn ${turn} ${'x'.repeat(5000)}`)).content).toBe('fine');
  expect(model.calls.at(-1).body.messages[0].content).toContain('It began with turn 0.');
});

const TURNS = sized(150, 500);

slowTest(
  `a ${TURNS}-turn conversation stays in the window, and its summary carries the start`,
  {
    timeout: 240_000,
  },
  async () => {
    const { client, model } = await startMesh({
      layout: 'split',
      services: ['up'],
      config: ({ url }) => ({ model_registry: { endpoints: { main: { url, model: 'small', max_tokens: 8000 } } } }),
    });
    const isSummary = ({ body }) => body.messages[0].content.startsWith('Summarise');
    model.otherwise = (call) => (isSummary(call) ? `They began with ${call.said.match(/turn 0\b/)}.` : undefined);
    const user = client.user();
    const sent = await Promise.all(
      Array.from({ length: TURNS }, (_, turn) => user.send(`turn ${turn} ${'word '.repeat(20)}`)),
    );
    await until(() => client.heard.filter(({ final }) => final).length === TURNS, 200_000);

    expect(
      client.heard
        .filter(({ final }) => final)
        .map(({ content }) => content)
        .sort(),
    ).toEqual(sent.map(({ content }) => `re: ${content}`).sort());
    expect(model.calls.filter((call) => !isSummary(call)).map(({ said }) => said)).toEqual(
      sent.map(({ content }) => content),
    );
    expect(Math.max(...model.calls.map(({ body }) => JSON.stringify(body.messages).length / 4))).toBeLessThan(8000);
    expect(model.calls.at(-1).body.messages[0].content).toContain('They began with turn 0.');
    const events = await client.stored('agent.context.compaction.>');
    expect(events.filter(({ type, tokens_saved }) => type === 'compaction_complete' && tokens_saved > 0)).toHaveLength(
      model.calls.filter(isSummary).length,
    );
  },
);
