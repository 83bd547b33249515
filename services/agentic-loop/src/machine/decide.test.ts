import { TaskMessage } from '@parley/protocol';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { newLoop } from '../new-loop.ts';
import { LoopSettings } from '../settings.ts';
import { requestTokens } from './compact-history.ts';
import { create, decide } from './decide.ts';
import { Loop } from './loop.ts';

const START = Date.parse('2026-01-01T00:00:00Z');
const DAY = 864e5;
const parameters = { type: 'object', properties: { n: { type: 'integer' } }, required: ['n'] };
const catalog = [
  { name: 'read', description: '', parameters },
  { name: 'write', description: '', parameters, approval_required: true },
];
const time = (ms) => new Date(START + ms).toISOString();

/** One stored loop, fed as the service feeds it. */
function open({ agent = {}, settings = {}, history = [], context_window = undefined } = {}) {
  const rules = { ...LoopSettings.parse(settings), keep_alive: DAY };
  const agents = new Map([['general', { tools: ['*'], approval_required: [], delegates: ['general'], ...agent }]]);
  const task = TaskMessage.parse({ task_id: 't', loop_id: 'l', role: 'general', prompt: 'go' });
  const fresh = newLoop(task, { mesh: { agents, org: { id: 'acme' } }, config: rules }, catalog, time(0));
  const machine = {
    loop: undefined,
    feed(event, ms = 0) {
      const moment = { at: time(ms), now: time(ms), rules };
      const started = { type: 'started', conversation: { history, context_window } };
      const { state, publish } =
        event === 'task' ? create(machine.loop, fresh, started, moment) : decide(machine.loop, event, moment);
      if (state) machine.loop = Loop.parse(JSON.parse(JSON.stringify(state)));
      return publish;
    },
  };
  return machine;
}

const answer = (step, message, more = {}) => ({
  type: 'answered',
  response: {
    request_id: `l:req:${step}`,
    status: 'complete',
    message: { role: 'assistant', ...message },
    token_usage: { prompt_tokens: 10, completion_tokens: 1 },
    ...more,
  },
});
const calling = (...names) => ({ tool_calls: names.map((name, n) => ({ id: `m${n}`, name, arguments: { n } })) });
const result = (call_id, more) => ({ type: 'result', result: { call_id, ...more } });
const decision = (call_id, decision, more = {}) => ({
  type: 'decision',
  decision: { principal: { id: 'boss' }, loop_id: 'l', call_id, decision, ...more },
});
const subjectsOf = (messages) => messages.map(({ subject }) => subject);

/** A model, tools and an approver that each answer a message the same way every time. */
function worldOf(rounds) {
  const ask = (kind, n) => {
    if (kind === 'delegate') return { name: kind, arguments: { agent: 'general', task: `part ${n}` } };
    if (kind === 'malformed') return { name: 'read', arguments: { n: 'text' } };
    return { name: kind, arguments: { n } };
  };
  return ({ subject, payload }) => {
    if (subject.startsWith('agent.request')) {
      const step = Number(payload.request_id.split(':').at(-1));
      const tool_calls = rounds[step - 1]?.map((kind, n) => ({ id: `m${n}`, ...ask(kind, n) }));
      return answer(
        step,
        tool_calls ? { tool_calls } : { content: payload.messages.map(({ content }) => content).join() },
      );
    }
    if (subject.startsWith('tool.execute'))
      return result(payload.id, payload.arguments.n === 1 ? { error: 'broke' } : { content: payload.id });
    if (subject.startsWith('agent.task'))
      return result(payload.parent_call_id, { content: payload.prompt, metadata: { tokens_in: 7, tokens_out: 3 } });
    if (subject.startsWith('agent.approval_pending'))
      return decision(payload.call_id, payload.arguments.n % 2 ? 'reject' : 'approve');
    return undefined;
  };
}

/**
 * Runs a loop to its end. Each fault picks which waiting event goes next, and what happens to it: it is replayed
 * later, or the process dies after the write and only some of the messages go out before it is delivered again.
 */
function run(rounds, faults = []) {
  const [machine, world] = [open(), worldOf(rounds)];
  const [waiting, past, stream, unchecked] = [['task'], [], new Map(), []];
  let signals = 0;
  for (let turn = 0; waiting.length; turn++) {
    const { pick = 0, fault = 'none' } = faults[turn] ?? {};
    if (fault === 'replay' && past.length) waiting.push(past[pick % past.length]);
    if (fault === 'pause' && machine.loop)
      waiting.push(...['pause', 'resume'].map((type) => ({ type, by: 'ana', sequence: ++signals })));
    const [event] = waiting.splice(pick % waiting.length, 1);
    const before = machine.loop;
    const publish = machine.feed(event);
    past.push(event);
    if (fault === 'crash') waiting.push(event);

    for (const message of fault === 'crash' ? publish.filter((_, index) => (pick >> index) & 1) : publish) {
      const key = `${message.subject} ${message.id}`;
      const first = stream.get(key);
      if (first) expect(JSON.parse(JSON.stringify(message.payload))).toEqual(first);
      if (first && machine.loop !== before && !message.repeat) unchecked.push(key);
      if (first) continue;
      stream.set(key, JSON.parse(JSON.stringify(message.payload)));
      waiting.push(...[world(message) ?? []].flat());
    }
  }
  const { state, result, turn, iterations, tokens_in, tokens_out, steps } = machine.loop;
  return {
    state,
    result,
    turn,
    iterations,
    tokens_in,
    tokens_out,
    steps: steps.length,
    sent: [...stream.keys()].sort(),
    unchecked,
  };
}

test('duplicated, reordered and replayed events, crashes and pauses leave the outcome and the messages the same', async () => {
  const kind = fc.constantFrom('read', 'write', 'delegate', 'malformed', 'nonsense');
  const rounds = fc.array(fc.array(kind, { minLength: 1, maxLength: 4 }), { maxLength: 3 });
  const fault = fc.record({ pick: fc.nat(63), fault: fc.constantFrom('none', 'replay', 'replay', 'crash', 'pause') });
  await fc.assert(
    fc.property(rounds, fc.array(fault, { minLength: 10, maxLength: 60, size: 'max' }), (rounds, faults) => {
      const calm = run(rounds);
      expect(calm).toMatchObject({ state: 'complete', iterations: rounds.length, unchecked: [] });
      expect(run(rounds, faults)).toEqual(calm);
    }),
    { seed: 3, numRuns: 200 },
  );
});

test.each([{ type: 'cancel', by: 'ana' }, { type: 'tick' }])('after %j ends a loop, nothing revives it', (ending) => {
  const machine = open({ settings: { timeout: '1s' } });
  machine.feed('task');
  machine.feed(answer(1, calling('read')));
  expect(subjectsOf(machine.feed(ending, ending.type === 'tick' ? 1000 : 0))).toContain('agent.abort.l');
  const ended = machine.loop;
  for (const late of [
    'task',
    result('l:call:1:0', { content: 'x' }),
    answer(2, { content: 'x' }),
    { type: 'resume', by: 'ana', sequence: 9 },
  ]) {
    expect(subjectsOf(machine.feed(late, 2000)).join()).not.toMatch(/request|execute/);
  }
  expect(machine.loop).toBe(ended);
});

test('an answer that comes after the deadline fails the loop, even if the timer has not fired', () => {
  const machine = open();
  machine.feed('task');
  machine.feed(answer(1, { content: 'late' }), 120_000);
  expect(machine.loop).toMatchObject({ state: 'failed', code: 'timeout' });
});

test('an approval waits for days, kept alive, without using up the working time', () => {
  const machine = open();
  machine.feed('task');
  machine.feed(answer(1, calling('write')), 20_000);
  expect(machine.loop).toMatchObject({ state: 'awaiting_approval', wake_at: time(20_000 + DAY) });
  expect(machine.feed({ type: 'tick' }, 2 * DAY)).toEqual([]);
  expect(machine.loop.wake_at).toBe(time(3 * DAY));

  expect(machine.feed(decision('l:call:1:0', 'approve'), 5 * DAY)).toMatchObject([
    { payload: { name: 'write', approved_by: 'boss' } },
  ]);
  expect(machine.loop).toMatchObject({ state: 'executing', timeout_at: time(5 * DAY + 100_000) });
});

test('a decision counts for its own call only, once, and not after the timeout', () => {
  const machine = open({ settings: { approval_timeout: '1h' } });
  machine.feed('task');
  machine.feed(answer(1, calling('write', 'write', 'write')));
  const statuses = () => machine.loop.calls.map(({ status }) => status);

  machine.feed(decision('l:call:1:0', 'approve', { execution_id: 'l:call:1:1' }));
  machine.feed(result('l:call:1:0', { content: 'forged' }));
  expect(statuses()).toEqual(['asking', 'asking', 'asking']);
  machine.feed(decision('l:call:1:0', 'reject'));
  machine.feed(decision('l:call:1:0', 'approve'));
  machine.feed(decision('l:call:1:1', 'modify', { modified_arguments: { n: 'text' } }));
  expect(statuses()).toEqual(['done', 'done', 'asking']);

  const [request, ...more] = machine.feed(decision('l:call:1:2', 'approve'), 3600_000);
  expect(more).toEqual([]);
  expect(request.payload.messages.slice(-3).map(({ content }) => content)).toEqual([
    'Tool error: approval_rejected: boss refused this call.',
    expect.stringContaining('n must be integer'),
    expect.stringContaining('nobody approved this call in time'),
  ]);
});

test.each([
  ['max_iterations', { max_iterations: 2 }, 2],
  ['max_tokens', { max_tokens: 30 }, 2],
  ['max_cost', { max_cost: 1 }, 1],
])('%s stops a model that never stops calling', (code, agent, calls) => {
  const machine = open({ agent });
  const sent = machine.feed('task');
  for (let step = 1; step < 9; step++) {
    sent.push(
      ...machine.feed(answer(step, calling('read'), { cost: 0.5 })),
      ...machine.feed(result(`l:call:${step}:0`, { content: 'x' })),
    );
  }
  expect(machine.loop).toMatchObject({ state: 'failed', code });
  expect(subjectsOf(sent).filter((subject) => subject === 'tool.execute.read')).toHaveLength(calls);
});

test('sub-tasks share what is left of the budget, and what they spend counts', () => {
  const machine = open({ agent: { max_tokens: 111 } });
  machine.feed('task');
  const tool_calls = ['a', 'b'].map((id) => ({ id, name: 'delegate', arguments: { agent: 'general', task: id } }));
  expect(machine.feed(answer(1, { tool_calls })).map(({ payload }) => payload.budget.tokens)).toEqual([50, 50]);
  for (const n of [0, 1])
    machine.feed(result(`l:call:1:${n}`, { content: 'x', metadata: { tokens_in: 50, tokens_out: 5 } }));
  expect(machine.loop).toMatchObject({ state: 'failed', code: 'max_tokens', tokens_in: 110 });
});

test("compaction keeps every request in the window, the user's message in it, and each call with its result", async () => {
  const size = fc.integer({ min: 1, max: 30_000 });
  const rounds = fc.array(fc.array(size, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 8 });
  let summaries = 0;
  await fc.assert(
    fc.property(fc.array(fc.nat(3000), { maxLength: 10 }), rounds, fc.boolean(), (earlier, rounds, summariserWorks) => {
      const history = earlier.flatMap((bytes) => [
        { role: 'user', content: 'q' },
        { role: 'assistant', content: 'a'.repeat(bytes + 1) },
      ]);
      const machine = open({ history, context_window: 8000, settings: { context: { headroom_tokens: 500 } } });
      let publish = machine.feed('task');
      const left = [...rounds];
      while (machine.loop.request) {
        const { messages, capability } = publish.find(({ subject }) => subject === 'agent.request.l').payload;
        const { step } = machine.loop;
        if (capability) {
          summaries++;
          expect(JSON.stringify(messages).length / 4).toBeLessThan(8200);
          publish = machine.feed(answer(step, { content: 'summary' }, summariserWorks ? {} : { status: 'error' }));
          continue;
        }
        expect(requestTokens(machine.loop)).toBeLessThan(8000);
        expect(messages).toContainEqual({ role: 'user', content: 'go' });
        const asked = messages.flatMap(({ tool_calls = [] }) => tool_calls.map(({ id }) => id));
        expect(messages.filter(({ role }) => role === 'tool').map(({ tool_call_id }) => tool_call_id)).toEqual(asked);

        const sizes = left.shift();
        machine.feed(answer(step, sizes ? calling(...sizes.map(() => 'read')) : { content: 'done' }));
        for (const [n, bytes] of (sizes ?? []).entries())
          publish = machine.feed(result(`l:call:${step}:${n}`, { content: 'r'.repeat(bytes) }));
      }
      expect(machine.loop.result).toBe('done');
    }),
    { seed: 5, numRuns: 100 },
  );
  expect(summaries).toBeGreaterThan(50);
});
