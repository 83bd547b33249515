import { beforeAll, describe, expect, test } from 'vitest';
import { startMesh } from './support/mesh.ts';
import { askModel, inTurn } from './support/model-request.ts';
import { sendEvents, sendJson } from './support/model-server.ts';
import { unique, until } from './support/scratch.ts';
import { plainTool, thisTurn } from './support/tool-script.ts';

const delta = (fields, finish_reason = null) => ({ choices: [{ index: 0, delta: fields, finish_reason }] });
const piece = (fields, name, text) => delta({ tool_calls: [{ ...fields, function: { name, arguments: text } }] });
const stop = delta({}, 'stop');

const streams =
  (...chunks) =>
  ({ response }) =>
    sendEvents(response, chunks);
const sends =
  (status, body, headers = {}) =>
  ({ response }) =>
    sendJson(response, status, body, headers);
const says = (message, finish_reason = 'stop', usage = undefined) =>
  sends(200, { choices: [{ message, finish_reason }], usage });
const staysOpen =
  (...chunks) =>
  ({ response }) =>
    void response
      .writeHead(200, { 'content-type': 'text/event-stream' })
      .write(chunks.map((chunk) => `data: ${JSON.stringify(chunk)}\n\n`).join(''));
const recovers = () => 'recovered';
const madeUp = expect.stringMatching(/^call_[0-9a-f]{24}$/);

let [mesh] = [];
beforeAll(async () => {
  mesh = await startMesh({
    config: ({ url }) => ({
      model_registry: {
        endpoints: {
          whole: { url, model: 'whole' },
          streaming: { url, model: 'streaming', stream: true },
          impatient: { url, model: 'impatient', stream: true, stream_idle_timeout: '300ms' },
          unasked: { url, model: 'unasked', stream: true, include_usage: false },
          learning: { url, model: 'learning', stream: true },
          modern: { url, model: 'modern', max_tokens_field: 'max_completion_tokens', options: { max_tokens: 70 } },
          thinker: { url, model: 'thinker', stream: true, fallback: 'whole' },
        },
        defaults: { model: 'thinker' },
      },
      agentic_model: { retry: { initial_delay: '5ms', rate_limit_delay: '5ms' } },
    }),
  });
});
const ask = (name, script, more = {}) => askModel(mesh, name, script, more);

describe('tool calls', () => {
  const [a, b] = [
    { id: 'a', name: 'one', arguments: { x: 1 } },
    { id: 'b', name: 'one', arguments: { x: 2 } },
  ];
  const [x1, x2] = ['{"x":1}', '{"x":2}'];

  test.each([
    ['that end with "stop"', [piece({ index: 0, id: 'a' }, 'one', x1)], [a]],
    [
      'that interleave',
      [
        piece({ index: 0, id: 'a' }, 'one', '{"x"'),
        piece({ index: 1, id: 'b' }, 'one', '{"x"'),
        piece({ index: 0 }, null, ':1}'),
        piece({ index: 1 }, null, ':2}'),
      ],
      [a, b],
    ],
    [
      'with no index, and empty values in continuations',
      [piece({ id: 'a' }, 'one', '{"x"'), piece({ id: '', type: '' }, '', ':1}'), piece({ id: 'b' }, 'one', x2)],
      [a, b],
    ],
    [
      'that all have index 0',
      [
        piece({ index: 0, id: 'a' }, 'one', x1),
        piece({ index: 0, id: 'b' }, 'one', '{"x"'),
        piece({ index: 0 }, null, ':2}'),
      ],
      [a, b],
    ],
    [
      'that repeat their id and name in every piece, then come whole',
      ['{"x"', ':1}', '', x1].map((text) => piece({ index: 0, id: 'a' }, 'one', text)),
      [a],
    ],
    [
      'with an empty id or none',
      [piece({ index: 0, id: '' }, 'one', x1), piece({ index: 0 }, 'one', x2)],
      [
        { ...a, id: madeUp },
        { ...b, id: madeUp },
      ],
    ],
    [
      'that share an id',
      [piece({ index: 0, id: 'a' }, 'one', x1), piece({ index: 1, id: 'a' }, 'one', x2)],
      [a, { ...b, id: madeUp }],
    ],
    [
      'whose arguments are an object, or nothing',
      [piece({ id: 'a' }, 'one', { x: 1 }), piece({ id: 'b' }, 'one', '')],
      [a, { ...b, arguments: {} }],
    ],
  ])('%s are put together', async (_, chunks, expected) => {
    const { status, message } = await ask('streaming', streams(...chunks, stop));
    expect([status, message.tool_calls]).toEqual(['tool_call', expected]);
    expect(new Set(message.tool_calls.map(({ id }) => id)).size).toBe(expected.length);
  });

  test('an id that the conversation has used is replaced, and "tool_calls" with no call is an answer', async () => {
    const before = [
      { role: 'assistant', tool_calls: [a] },
      { role: 'tool', tool_call_id: 'a', content: 'done' },
    ];
    const again = says({ tool_calls: [{ id: 'a', function: { name: 'one', arguments: { x: 1 } } }] });
    const { message, calls } = await ask('whole', again, { before });
    expect(message.tool_calls).toEqual([{ ...a, id: madeUp }]);
    expect(calls[0].body.messages[0].tool_calls[0].function.arguments).toBe(x1);
    expect((await ask('whole', says({ content: 'hi', tool_calls: [] }, 'tool_calls'))).status).toBe('complete');
  });

  test.each([
    ['cut off', '{"path": "/tm', 'tool_calls', /not complete/],
    ['cut off before they began', '', 'length', /cut them off/],
    ['two objects', x1 + x2, 'tool_calls', /valid JSON/],
    ['a list', '[1]', 'tool_calls', /JSON object/],
    ['too deep for the bus', `${'{"a":'.repeat(70)}1${'}'.repeat(70)}`, 'tool_calls', /too deeply/],
  ])('arguments that are %s are reported, and neither repaired nor sent back', async (_, text, reason, why) => {
    const { message } = await ask(
      'whole',
      says({ tool_calls: [{ id: 'a', function: { name: 'one', arguments: text } }] }, reason),
    );
    expect(message.tool_calls).toEqual([{ id: 'a', name: 'one', invalid_arguments: expect.stringMatching(why) }]);
    const { calls } = await ask('whole', undefined, { before: [message] });
    expect(calls[0].body.messages[0].tool_calls[0].function.arguments).toBe('{}');
  });

  test('a name or an id that a provider would refuse is safe on the wire, and itself on the bus', async () => {
    const [id, tools] = ['functions.crm:0', [{ name: 'crm.find', parameters: {} }]];
    const callIt = ({ body }) => ({
      tool_calls: [{ id, function: { name: body.tools[0].function.name, arguments: '{}' } }],
    });
    const { message } = await ask('whole', callIt, { tools });
    expect(message.tool_calls).toMatchObject([{ id, name: 'crm.find' }]);

    const before = [message, { role: 'tool', tool_call_id: id, content: 'found' }];
    const sentTo = async (name) => {
      const { messages, tools: offered } = (await ask(name, undefined, { before, tools })).calls[0].body;
      expect([messages[0].tool_calls[0].function.name, offered[0].function.name]).toEqual(
        Array(2).fill(expect.stringMatching(/^crm_find_\w{8}$/)),
      );
      expect(messages[1].tool_call_id).toBe(messages[0].tool_calls[0].id);
      return messages[1].tool_call_id;
    };
    expect([await sentTo('whole'), await sentTo('streaming')]).toEqual([id, madeUp]);
  });
});

describe('token counts and limits', () => {
  const text = delta({ content: '12345678' });

  test.each([
    ['after the finish', { prompt_tokens: 7, completion_tokens: 3 }, { prompt_tokens: 7, completion_tokens: 3 }],
    [
      'with reasoning in the total only',
      { prompt_tokens: 7, completion_tokens: 3, total_tokens: 50 },
      { prompt_tokens: 7, completion_tokens: 43 },
    ],
    ['in part', { prompt_tokens: 7 }, { prompt_tokens: 7, completion_tokens: 2, estimated: true }],
    [
      'as zeros',
      { prompt_tokens: 0, completion_tokens: 0 },
      { prompt_tokens: 12, completion_tokens: 2, estimated: true },
    ],
    ['not at all', null, { prompt_tokens: 12, completion_tokens: 2, estimated: true }],
  ])('counts that come %s', async (_, usage, expected) => {
    const { token_usage, calls } = await ask('streaming', streams(text, stop, { choices: [], usage }));
    expect([token_usage, calls[0].body.stream_options]).toEqual([expected, { include_usage: true }]);
  });

  test('include_usage can be switched off, and the name of the limit set', async () => {
    expect((await ask('unasked')).calls[0].body).not.toHaveProperty('stream_options');
    const [{ body }] = (await ask('modern')).calls;
    expect([body.max_tokens, body.max_completion_tokens]).toEqual([undefined, 70]);
  });

  const unsupported = (param) =>
    sends(400, { error: { code: 'unsupported_parameter', param, message: 'Not for this model.' } });

  test('a parameter that is refused is changed, and stays changed', async () => {
    const strict = (call) => {
      const refused = ['max_tokens', 'stream_options'].find((name) => name in call.body);
      return refused ? unsupported(refused)(call) : 'fine';
    };
    const [first, second] = [
      await ask('learning', strict, { max_tokens: 50 }),
      await ask('learning', strict, { max_tokens: 50 }),
    ];
    expect([first.message.content, first.calls.length]).toEqual(['fine', 3]);
    expect(second.calls).toMatchObject([{ body: { max_completion_tokens: 50 } }]);
  });

  test('the name of the limit is swapped once only', async () => {
    const never = (call) => unsupported('max_tokens' in call.body ? 'max_tokens' : 'max_completion_tokens')(call);
    const { status, calls } = await ask('whole', never, { max_tokens: 50 });
    expect([status, calls.length]).toEqual(['error', 2]);
  });

  test('a server that ignores the limit is cut short', async () => {
    const { message, calls } = await ask('streaming', staysOpen(...Array(100).fill(text)), { max_tokens: 10 });
    expect(message.content).toBe('12345678'.repeat(18));
    await until(() => calls[0].aborted);
  });
});

describe('errors', () => {
  const error = (code) => ({ error: { code, message: 'upstream says no' } });

  describe.each([
    ['a 200', 'whole', (code) => sends(200, error(code))],
    ['a 200 in place of a stream', 'streaming', (code) => sends(200, error(code))],
    ['a choice', 'whole', (code) => sends(200, { choices: [{ message: { content: 'par' }, ...error(code) }] })],
    ['a chunk', 'streaming', (code) => streams(delta({ content: 'par' }), error(code))],
    ["a chunk's choice", 'streaming', (code) => streams({ choices: [{ finish_reason: 'error', ...error(code) }] })],
  ])('inside %s', (_, name, failing) => {
    test('are retried or not by their own code', async () => {
      const passing = await ask(name, inTurn(failing(429), failing('502'), recovers));
      expect([passing.message.content, passing.calls.length]).toEqual(['recovered', 3]);
      const lasting = await ask(name, failing('context_length_exceeded'));
      expect([lasting.error, lasting.calls.length]).toEqual([expect.stringContaining('400 upstream says no'), 1]);
    });
  });

  test.each([
    ['a list', sends(400, [error(400)]), '400 upstream says no. Change'],
    ['a bare message', sends(422, { message: 'upstream says no' }), '422 upstream says no. Change'],
    ['plain text', ({ response }) => void response.writeHead(404).end('no such page'), '404 no such page. Check'],
    ['an empty account', sends(429, error('insufficient_quota')), "Check the account's credit"],
    ['a content filter', says({ content: null }, 'content_filter'), 'content filter withheld'],
  ])('%s gives its cause after one call', async (_, script, cause) => {
    expect(await ask('whole', script)).toMatchObject({ error: expect.stringContaining(cause), calls: [{}] });
  });

  test.each([
    ['retry-after', '86400', /in 86400s/],
    ['llm_provider-retry-after', '900', /in 900s/],
    ['retry-after-ms', '600000', /in 600s/],
    ['retry-after', new Date(Date.now() + 5_500_000).toUTCString(), /in 5\d{3}s/],
  ])('a 429 whose %s is past the deadline fails at once, and says when to come back', async (header, value, when) => {
    const answered = await ask('whole', sends(429, error(429), { [header]: value }));
    expect(answered).toMatchObject({ error: expect.stringMatching(when), calls: [{}] });
  });

  test('a 429 that names a short wait, or none, is retried', async () => {
    const script = inTurn(sends(429, error(429), { 'llm_provider-retry-after': '0.01' }), sends(429, {}), recovers);
    expect((await ask('whole', script)).message.content).toBe('recovered');
  });
});

describe('streams', () => {
  const [hello, filters] = [delta({ content: 'hello' }), { content_filter_results: {} }];

  test.each([
    [
      'chunks with no choice or no delta',
      streams({ id: '', model: '', choices: [], ...filters }, hello, stop, { choices: [{ index: 0, ...filters }] }, {}),
    ],
    ['no finish reason before [DONE]', streams(hello)],
    ['no end after the finish reason', staysOpen(hello, stop)],
    ['one whole reply', says({ content: 'hello' })],
    [
      'content as a list of parts',
      says({
        content: [
          { type: 'thinking', thinking: [] },
          { type: 'text', text: 'hello' },
        ],
      }),
    ],
    [
      'reasoning between tags',
      streams(...['\n<th', 'ink>a < b</', 'think', '>\n\n', 'hel', 'lo'].map((content) => delta({ content })), stop),
    ],
  ])('%s still gives the answer', async (_, script) => {
    expect(await ask('impatient', script)).toMatchObject({ message: { content: 'hello' }, calls: [{}] });
  });

  test('a stream that goes silent is given up and tried again, and its part is not kept', async () => {
    const silent = staysOpen(delta({ reasoning_content: 'hmm' }), hello);
    const { message, calls } = await ask('impatient', inTurn(silent, recovers));
    expect(message).toEqual({ role: 'assistant', content: 'recovered' });
    await until(() => calls[0].aborted);
    expect((await ask('impatient', silent)).error).toContain('after 3 attempts: its stream was silent for 0.3s');
  });
});

describe('opaque fields', () => {
  const signed = (thought_signature) => ({ extra_content: { google: { thought_signature } } });
  const call = (id, more = {}) => piece({ index: 0, id, ...more }, 'step', '{}');
  const sentBack = async (script, name = 'streaming') => {
    const { message } = await ask('streaming', script);
    return (await ask(name, undefined, { before: [message] })).calls[0].body.messages[0];
  };

  test.each([
    ['on its call', [call('a', signed('s'))]],
    ['in a later piece', [call('a'), delta({ tool_calls: [{ index: 1, ...signed('s') }] })]],
    ['in an earlier piece', [delta({ tool_calls: [signed('s')] }), call('a')]],
    ['in a delta of its own', [call('a'), delta(signed('s'))]],
  ])('a signature %s goes back on the call', async (_, chunks) => {
    expect((await sentBack(streams(...chunks, stop))).tool_calls).toMatchObject([{ id: 'a', ...signed('s') }]);
  });

  test('reasoning goes back under the name that it came with, and its signed blocks whole', async () => {
    const block = (more) => ({ type: 'reasoning.text', index: 0, ...more });
    const sealed = { type: 'reasoning.encrypted', index: 0, data: 'xyz' };
    const chunks = ['Let', ' me'].map((text) =>
      delta({ reasoning: text, channel: 'analysis', reasoning_details: [block({ text })] }),
    );
    const script = streams(
      ...chunks,
      delta({ content: 'ok', reasoning_details: [block({ signature: 's' }), sealed] }),
      stop,
    );
    expect(await sentBack(script)).toEqual({
      role: 'assistant',
      content: 'ok',
      reasoning: 'Let me',
      reasoning_details: [block({ text: 'Let me', signature: 's' }), sealed],
    });
    expect(await sentBack(script, 'whole')).toEqual({ role: 'assistant', content: 'ok' });
  });

  test.each([
    ['reasoning_content', (message) => message.reasoning_content],
    ['thought_signature', (message) => message.tool_calls[0].extra_content],
  ])("a provider that insists on %s can take over another's calls", async (field, read) => {
    const insists = (each) =>
      read(each.body.messages[1]) === undefined
        ? sends(400, { error: { message: `${field} is missing` } })(each)
        : 'taken';
    const after = [
      { role: 'assistant', tool_calls: [{ id: 'a', name: 'step' }] },
      { role: 'tool', tool_call_id: 'a', content: 'ok' },
    ];
    expect((await ask('learning', insists, { after })).message.content).toBe('taken');
  });

  test('they survive a SIGKILL between rounds, are stripped on fallback, and never reach the user', async () => {
    const [{ client, model }, prompt, restarted] = [mesh, unique(), Promise.withResolvers()];
    const steps = await plainTool(client, 'step', () => restarted.promise);
    const round = (n) => streams(delta({ reasoning_content: `secret ${n}` }), call('', signed(`sig ${n}`)), stop);
    model.on(prompt, (each) => {
      const done = thisTurn(each).length / 2;
      return each.body.model === 'whole' ? 'finished' : (done < 2 ? round(done) : sends(503, {}))(each);
    });
    const streamed = [];
    client.nc.subscribe('user.stream.>', { callback: (_, chunk) => streamed.push(chunk.json()) });
    const user = client.user();
    const message = await user.send(prompt);
    await until(() => steps.length);
    await mesh.restart('up');
    await until(() => client.jsm.streams.info('AGENT'));
    restarted.resolve({ content: 'stepped' });
    expect((await user.answerTo(message)).content).toBe('finished');

    const [own, other] = model.callsFor(prompt).slice(-2).map(thisTurn);
    expect(own).toMatchObject(
      [0, 1].flatMap((n) => [
        { reasoning_content: `secret ${n}`, tool_calls: [{ id: madeUp, ...signed(`sig ${n}`) }] },
        { tool_call_id: own[2 * n].tool_calls[0].id },
      ]),
    );
    expect(other).toHaveLength(4);
    expect(streamed).not.toEqual([]);
    expect(JSON.stringify([other, streamed, await user.responsesTo(message)]) + mesh.logs()).not.toMatch(
      /secret \d|sig \d|reasoning/,
    );
  });
});
