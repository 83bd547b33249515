import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { startMesh } from './support/mesh.ts';
import { scratchDir, unique, until } from './support/scratch.ts';
import { calling, plainTool, promptFor } from './support/tool-script.ts';

let [dir, mesh, client, calls] = [];
const write = (name, workflow) => writeFileSync(join(dir, `${name}.json`), JSON.stringify(workflow));
const echo = (given = {}, more = {}) => ({ tool: 'echo', with: given, ...more });
const callsOf = (id) => calls.filter(({ loop_id }) => loop_id === id);
const admin = () => client.user({ user_id: 'admin' });

beforeAll(async () => {
  dir = scratchDir();
  write('double', { as_tool: 'double', steps: { a: echo({ n: '$input.n' }) }, output: { both: ['$a.n', '$a.n'] } });
  write('guarded', { as_tool: 'guarded', steps: { a: echo({}, { approval: true }) } });
  write('draft', { retires: 2 });
  write('endless', { as_tool: 'endless', steps: { again: { tool: 'endless' } } });
  mesh = await startMesh({ config: { workflow: { dir }, agents: { general: { tools: ['double'] } } } });
  ({ client } = mesh);
  calls = await plainTool(client, 'echo', ({ id, arguments: given }) => {
    if (given.silent) return undefined;
    return Number(id.split(':').at(-1)) < given.fails ? { error: 'it broke' } : { content: JSON.stringify(given) };
  });
  await plainTool(client, 'ledger', () => ({ content: 'margin 40%' }), { classification: 'confidential' });
});

/** Starts a new workflow from chat. */
async function start(workflow, input = {}, user = client.user()) {
  const name = unique('w');
  write(name, workflow);
  const message = await user.begin(`/workflow run ${name} ${JSON.stringify(input)}`);
  const status = async () => (await user.ask(`/workflow status ${message.loop_id}`)).data;
  return {
    id: message.loop_id,
    user,
    ended: () => user.answerTo(message),
    states: async () => Object.fromEntries((await status()).steps.map(({ id, state }) => [id, state])),
    asks: (count = 1) =>
      until(async () => (await client.stored(`agent.approval_pending.${message.loop_id}`))[count - 1]),
  };
}

test('branches run side by side and join, and each step gets only what is mapped, at its classification', async () => {
  const secret = unique();
  const answer = mesh.model.hold(JSON.stringify({ topic: secret }));
  const returns = { required: ['verdict'] };
  const run = await start(
    {
      steps: {
        join: echo({ verdict: '$think.verdict', second: '$list.items[1]', text: '$read' }),
        think: { agent: 'general', prompt: 'Judge it.', returns, with: { topic: '$input.topic' } },
        list: echo({ items: [1, 2], more: '$input.more ?? none' }),
        read: { tool: 'ledger' },
      },
      output: { all: '$join' },
    },
    { topic: secret, unmapped: 'x' },
  );
  await expect.poll(run.states).toEqual({ think: 'running', list: 'done', read: 'done', join: 'waiting' });
  answer('{"verdict": "fine", "aside": "y"}');

  const joined = { verdict: 'fine', second: 2, text: 'margin 40%' };
  expect(JSON.parse((await run.ended()).content)).toEqual({ all: joined });
  expect(callsOf(run.id).map((call) => [call.arguments, call.classification, call.principal.id])).toEqual([
    [{ items: [1, 2], more: 'none' }, 'public', run.user.user_id],
    [joined, 'confidential', run.user.user_id],
  ]);
  expect((await client.user().ask(`/workflow status ${run.id}`)).code).toBe('loop_not_found');
});

test('a step is retried under one idempotency key, and a failure path can make a failure good', async () => {
  const run = await start({
    steps: {
      flaky: echo({ fails: 2 }, { retries: 2, retry_delay: '1ms', on_failure: 'unused' }),
      unused: echo(),
      broken: echo({ fails: 9 }, { after: 'flaky', on_failure: 'backup' }),
      next: echo({ a: '$broken.a' }),
      backup: echo({ a: '$failure.error', of: '$failure.step' }),
    },
    output: { a: '$next.a ?? $backup' },
  });
  expect(JSON.parse((await run.ended()).content)).toEqual({ a: { a: 'it broke', of: 'broken' } });
  expect(await run.states()).toEqual({
    flaky: 'done',
    unused: 'skipped',
    broken: 'failed',
    next: 'skipped',
    backup: 'done',
  });
  expect(callsOf(run.id).map(({ idempotency_key }, _, [first]) => idempotency_key === first.idempotency_key)).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
});

test.each([
  ['timeout', { steps: { a: echo({ silent: true }, { timeout: '1ms' }) } }],
  ['timeout', { timeout: '100ms', steps: { a: echo({}, { approval: true }) } }],
  ['approval_rejected', { approval_timeout: '1ms', steps: { a: echo({}, { approval: true, retries: 3 }) } }],
  ['mapping_failed', { steps: { a: echo(), b: echo({ x: '$a.x' }) } }],
  ['failed', { steps: { a: echo({ fails: 1 }, { on_failure: 'b' }), b: echo() } }],
  ['mapping_failed', { input: { properties: { id: { default: 2 ** 60 } } }, steps: { a: echo({ id: '$input.id' }) } }],
  ['invalid_workflow', { steps: { a: echo({}, { on_failure: 'b' }), b: echo({}, { after: 'a' }) } }],
  ['invalid_input', { input: { required: ['n'] }, steps: { a: echo() } }],
  ['invalid_workflow', { steps: { a: echo(), b: { tool: 'nothing' } } }],
  ['permission_denied', { run_by: ['admin'], steps: { a: echo() } }],
  ['max_depth', { steps: { a: { tool: 'endless' } } }],
])('a run ends with %s (%#)', async (code, workflow) => {
  const run = await start(workflow);
  expect(await run.ended()).toMatchObject({ type: 'error', code });
  if (/invalid|denied/.test(code)) expect(callsOf(run.id)).toEqual([]);
});

test('a step waits for someone who may approve it, and one approval never stands for the next', async () => {
  const run = await start({
    steps: { a: echo({ n: 1 }, { approval: 'Sure?' }), b: echo({}, { after: 'a', approval: true }) },
  });
  expect(await run.asks()).toMatchObject({ reason: 'Sure?', arguments: { n: 1 } });
  expect((await run.user.ask(`/workflow approve ${run.id}`)).code).toBe('permission_denied');
  expect((await admin().ask(`/workflow approve ${run.id}`)).content).toBe('Approved the step a.');
  await run.asks(2);
  expect((await admin().ask(`/workflow approve ${run.id}`)).content).toBe('Name the step that you mean: b.');
  await admin().ask(`/workflow reject ${run.id} b too dear`);
  expect((await run.ended()).content).toBe('The step b failed: admin refused it: too dear');
  expect(callsOf(run.id).map(({ approved_by }) => approved_by)).toEqual(['admin']);
});

test('cancelling a run stops its agent, and starts nothing more', async () => {
  const topic = unique();
  mesh.model.hold(JSON.stringify({ topic }));
  const run = await start({ steps: { a: { agent: 'general', with: { topic } }, b: echo({}, { after: 'a' }) } });
  const asked = await until(() => mesh.model.callsFor(JSON.stringify({ topic }))[0]);
  await run.user.ask(`/cancel ${run.id}`);
  expect([(await run.ended()).code, await run.states()]).toEqual(['cancelled', { a: 'cancelled', b: 'skipped' }]);
  await until(() => asked.aborted);
});

test('a failure path that has begun is let finish, whatever else fails', async () => {
  const undo = echo({}, { approval: true });
  const run = await start({
    steps: { a: echo({ fails: 1 }, { on_failure: 'undo' }), undo, b: echo({ fails: 1 }, { approval: true }) },
  });
  await run.asks(2);
  await admin().ask(`/workflow reject ${run.id} b`);
  await expect.poll(run.states).toMatchObject({ b: 'failed' });
  await admin().ask(`/workflow approve ${run.id} undo`);
  expect([(await run.ended()).code, await run.states()]).toEqual([
    'approval_rejected',
    { a: 'failed', undo: 'done', b: 'failed' },
  ]);
});

test("a called workflow's wait is told to the user, and ends with its caller", async () => {
  const run = await start({ steps: { call: { tool: 'guarded' } } });
  const { content } = await client.first(`user.response.web.${run.user.channel_id}`, ({ type }) => type === 'prompt');
  await run.user.ask(`/cancel ${run.id}`);
  expect((await client.first(`agent.complete.${content.split(' ').at(-1)}`)).outcome).toBe('cancelled');
});

test('an agent calls a workflow as a tool', async () => {
  expect((await client.user().ask(promptFor(mesh.model, calling(['double', { n: 4 }])))).content).toBe(
    '{"both":[4,4]}',
  );
});

test('the command and the HTTP API run one, and say what is wrong with another', async () => {
  write('broken', { steps: { a: echo({}, { after: 'a' }) } });
  const [ran, checked] = await Promise.all([
    mesh.parley(['workflow', 'run', 'double', '{"n": 1}']),
    mesh.parley(['workflow', 'check', 'double', 'broken']),
  ]);
  expect(ran).toMatchObject({ code: 0, stdout: '{"both":[1,1]}\n', stderr: expect.stringContaining('a: running\n') });
  expect(checked).toMatchObject({
    code: 2,
    stdout: 'double is valid, with 1 step.\n',
    stderr: expect.stringContaining('broken.json:1: steps.a is in a cycle'),
  });

  expect((await mesh.api('ana', '/workflows/double/runs', { classification: 'secret' })).status).toBe(400);
  const post = () => mesh.api('ana', '/workflows/double/runs?wait=true', { input: { n: 2 }, message_id: 'once' });
  const [{ body }, again] = [await post(), await post()];
  expect([again.body.in_reply_to, callsOf(body.in_reply_to).length]).toEqual([body.in_reply_to, 1]);
  expect((await mesh.api('ana', `/runs/${body.in_reply_to}`)).body).toMatchObject({
    state: 'complete',
    output: { both: [2, 2] },
  });
  expect((await mesh.api('ana', '/workflows')).body).toContainEqual({
    name: 'broken',
    problem: expect.stringContaining('cycle'),
  });
  expect(await client.stored('dead.>')).toEqual([]);
});
