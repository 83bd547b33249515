import { serveTools } from '@parley/client';
import { subjects } from '@parley/protocol';
import { beforeAll, expect, test } from 'vitest';
import { callTool, sendCall } from './support/mcp-calls.ts';
import { startMesh } from './support/mesh.ts';
import { cleanUp, unique, until } from './support/scratch.ts';
import { calling, promptFor } from './support/tool-script.ts';

let [mesh, client] = [];
beforeAll(async () => {
  mesh = await startMesh();
  ({ client } = mesh);
});

/** Serves a new tool, and records the arguments and context of each run. */
async function serve(run, fields = {}) {
  const tool = { name: unique('tool'), description: 'A test tool.', parameters: {}, ...fields };
  const runs = [];
  const recorded = (args, context) => {
    runs.push({ args, ...context });
    return run(args, context);
  };
  const served = await serveTools([{ ...tool, run: recorded }], { dataDir: mesh.dataDir });
  cleanUp(() => served.close());
  return { name: tool.name, runs, close: served.close };
}
const never = () => new Promise(() => {});

test('an agent calls the tool, which learns who asks and may answer with a JSON value', async () => {
  const { name, runs } = await serve(({ no }) => ({ no, state: 'shipped' }));
  const user = client.user();
  const answer = await user.ask(promptFor(mesh.model, calling([name, { no: 4 }])), { metadata: { ticket: '7' } });
  expect(answer.content).toBe('{"no":4,"state":"shipped"}');
  const [{ idempotency_key }] = await client.stored(`tool.execute.${name}`);
  expect(runs).toMatchObject([
    { idempotencyKey: idempotency_key, principal: { id: user.user_id }, metadata: { ticket: '7' } },
  ]);
});

test('a call that must not run gets an error of its kind', async () => {
  const parameters = { properties: { no: { type: 'integer' } } };
  const { name, runs } = await serve(() => 'ran', { parameters, approvalRequired: true });
  const refusals = await Promise.all([
    callTool(client, name, { no: 'x' }),
    callTool(client, name, 'not an object'),
    callTool(client, name, {}, { deadline: new Date(0) }),
    callTool(client, name),
  ]);
  expect(refusals.map(({ error_kind, error }) => `${error_kind}: ${error}`)).toEqual([
    expect.stringMatching(/^invalid_args: .*no must be integer/),
    expect.stringMatching(/^invalid_args: .*arguments must be an object/),
    expect.stringMatching(/^timeout: .*not run.*deadline/),
    expect.stringMatching(/^permission: approval_required: /),
  ]);
  expect(runs).toEqual([]);

  const echoed = { execution_id: unique(), loop_id: unique(), approved_by: 'ana' };
  expect(await callTool(client, name, {}, echoed)).toMatchObject({ ...echoed, content: 'ran' });
  expect(runs).toMatchObject([{ approvedBy: 'ana' }]);
});

test('what the tool throws is the error, even with no message', async () => {
  const { name } = await serve(({ message }) => Promise.reject(new Error(message)));
  expect(await callTool(client, name, { message: 'no stock' })).toMatchObject({
    error: 'no stock',
    error_kind: 'external',
  });
  expect((await callTool(client, name, { message: '' })).error).toMatch(/gave no reason/);
});

test('a tool that ignores its signal still times out, with its outcome unknown', async () => {
  const { name, runs } = await serve(never, { timeoutMs: 500 });
  expect(await callTool(client, name)).toMatchObject({
    error_kind: 'timeout',
    error: expect.stringMatching(/outcome is unknown/),
  });
  expect(runs.map(({ signal }) => signal.aborted)).toEqual([true]);
});

test('a call waits for the tool to start again, unless its loop has ended by then', async () => {
  const { name, close } = await serve(() => 'first');
  await close();
  const loop_id = unique();
  await sendCall(client, name, { late: true }, { loop_id });
  const abort = subjects.agentAbort.message({ loop_id });
  await client.js.publish(abort.subject, JSON.stringify(abort.payload), { msgID: abort.id });
  const waiting = await sendCall(client, name);

  const { runs } = await serve(() => 'second', { name });
  expect(await waiting.result()).toMatchObject({ content: 'second' });
  await client.settled();
  expect(runs.map(({ args }) => args)).toEqual([{}]);
});

test('a copy of a call that is still running neither runs it again nor answers in its place', async () => {
  const slow = Promise.withResolvers();
  const { name, runs } = await serve(() => slow.promise);
  const call = await sendCall(client, name);
  await until(() => runs.length);
  await sendCall(client, name, {}, { id: call.id });

  // More beats than fit in the silence after which the holder of a claim counts as dead.
  for await (const _ of client.nc.subscribe('tool.running.*', { max: 8 }));
  slow.resolve('done');
  await client.settled();
  expect(await client.stored(`tool.result.${call.id}`)).toMatchObject([{ content: 'done' }]);
  expect(runs).toHaveLength(1);
});

test.each([
  [{ name: 'two words' }, /name must be 1 to 64 letters/],
  [{ parameters: { type: 'thing' } }, /not a valid JSON Schema/],
  [{ timeoutMs: -1 }, /timeoutMs must be more than 0/],
])('a tool with %j is refused', async (fields, message) => {
  await expect(serve(never, fields)).rejects.toMatchObject({
    code: 'invalid_config',
    message: expect.stringMatching(message),
  });
});
