import { beforeAll, describe, expect, test } from 'vitest';
import { layouts, startMesh } from './support/mesh.ts';
import { sendJson } from './support/model-server.ts';
import { envelope } from './support/plain-client.ts';
import { unique, until } from './support/scratch.ts';

const turns = (call) => call.body.messages.filter(({ role }) => role !== 'system').map(({ content }) => content);

describe.each(layouts('split'))('a chat channel on plain NATS (%s)', (layout) => {
  let [mesh, client, model] = [];
  beforeAll(async () => {
    mesh = await startMesh({
      layout,
      config: ({ url }) => ({
        model_registry: { endpoints: { main: { url, model: 'vast', max_tokens: 10_000_000 } } },
        agents: { general: { prompt: 'Be brief.' }, poet: { prompt: 'Rhyme.' } },
      }),
    });
    ({ client, model } = mesh);
  });

  test.each(['bare', 'enveloped'])('a %s message gets a status, then exactly one result', async (form) => {
    const channel_id = unique();
    const message = {
      message_id: 'm-1',
      channel_type: 'web',
      channel_id,
      user_id: 'ana',
      content: form,
      thread_id: 't',
    };
    await client.publish(
      `user.message.web.${channel_id}`,
      form === 'bare' ? message : envelope('user_message', message),
    );
    await client.first(`user.response.web.${channel_id}`, ({ type }) => type === 'result');
    await client.settled();

    const [status, result, ...more] = client.heard.filter(
      ({ subject }) => subject === `user.response.web.${channel_id}`,
    );
    expect(status).toMatchObject({ type: 'status', content: `Task submitted. Loop: ${status.in_reply_to}` });
    expect(result).toMatchObject({ type: 'result', content: `re: ${form}`, in_reply_to: status.in_reply_to });
    expect(result).toMatchObject({
      channel_type: 'web',
      channel_id,
      user_id: 'ana',
      thread_id: 't',
      message_id: 'm-1',
    });
    expect(more).toEqual([]);
  });

  test('a turn leaves the events and records that SemStreams watchers read', async () => {
    const { in_reply_to: id, response_id } = await client.user().ask('watch me');
    await client.settled();

    const completed = {
      loop_id: id,
      outcome: 'success',
      result: 're: watch me',
      tokens_in: 20,
      tokens_out: 5,
      iterations: 0,
    };
    const event = (await client.jsm.streams.getMessage('AGENT', { last_by_subj: `agent.complete.${id}` })).json();
    expect(event).toMatchObject({
      type: { domain: 'agentic', category: 'loop_completed', version: 'v1' },
      payload: completed,
    });
    expect(response_id).toBe(`terminal-user-response:${event.id}`);
    expect(await client.stored(`agent.created.${id}`)).toMatchObject([{ role: 'general', max_iterations: 20 }]);
    const loops = await client.js.views.kv('AGENT_LOOPS');
    expect((await loops.get(id)).json()).toMatchObject({ format: 1, id, state: 'complete', result: 're: watch me' });
    expect((await loops.get(`COMPLETE_${id}`)).json()).toMatchObject(completed);
  });

  test('a follow-up reaches the model with the first exchange', async () => {
    const user = client.user();
    await user.ask('my name is Ana');
    await user.ask('who am I?');
    expect(model.callsFor('who am I?')[0].body.messages).toEqual([
      { role: 'system', content: 'Be brief.' },
      { role: 'user', content: 'my name is Ana' },
      { role: 'assistant', content: 're: my name is Ana' },
      { role: 'user', content: 'who am I?' },
    ]);
  });

  test.each(['user_id', 'channel_id', 'channel_type', 'thread_id'])(
    'another %s is another conversation',
    async (field) => {
      const first = client.user();
      await first.ask('a secret');
      const { channel_type, channel_id, user_id } = first;
      await client.user({ channel_type, channel_id, user_id, [field]: 'other' }).ask(`probe ${field}`);
      expect(turns(model.callsFor(`probe ${field}`)[0])).toEqual([`probe ${field}`]);
    },
  );

  test('messages sent in a burst are answered in order, each with all before it', async () => {
    const [user, texts] = [client.user(), Array.from({ length: 40 }, (_, index) => `burst ${index}`)];
    const sent = await Promise.all(texts.map((text) => user.send(text)));
    await user.answerTo(sent.at(-1));
    expect(turns(model.callsFor('burst 39')[0])).toEqual(texts.flatMap((text) => [text, `re: ${text}`]).slice(0, -1));

    // The first is now older than what the conversation's own record remembers.
    await user.send(texts[0], sent[0]);
    await user.ask('after the burst');
    expect(turns(model.callsFor('after the burst')[0])).toHaveLength(81);
    expect((await user.responsesTo(sent[0])).map(({ type }) => type)).toEqual(['status', 'result']);
  });

  test('a message sent twice is answered once, and a new text under a used id is not lost', async () => {
    const user = client.user();
    const message = await user.send('only once');
    await user.answerTo(message);
    await user.send('only once', message);
    await user.send('but this too', { message_id: message.message_id });
    await client.settled();

    const results = client.heard.filter(({ channel_id, type }) => channel_id === user.channel_id && type === 'result');
    expect(results.map(({ content }) => content)).toEqual(['re: only once', 're: but this too']);
    expect(client.heard.filter(({ channel_id }) => channel_id === user.channel_id)).toHaveLength(4);
  });

  test('a failed turn gives one error, and the conversation goes on without it', async () => {
    const user = client.user();
    model.on('poison', ({ response }) => sendJson(response, 400, { error: { message: 'context too long' } }));
    await user.ask('fine');
    expect(await user.ask('poison')).toMatchObject({
      type: 'error',
      code: 'model_error',
      content: expect.stringContaining('context too long'),
    });
    await user.ask('fine again');
    expect(turns(model.callsFor('fine again')[0])).toEqual(['fine', 're: fine', 'fine again']);
  });

  test("reply_to continues the sender's own loop, and nobody else's", async () => {
    const user = client.user();
    const { in_reply_to: reply_to } = await user.ask('branch here');
    await client.user({ user_id: user.user_id }).ask('from another room', { reply_to });
    expect(turns(model.callsFor('from another room')[0])).toEqual([
      'branch here',
      're: branch here',
      'from another room',
    ]);

    for (const other of [client.user(), client.user({ user_id: user.user_id, channel_type: 'slack' })]) {
      expect(await other.ask('let me in', { reply_to })).toMatchObject({ type: 'error', code: 'loop_not_found' });
    }
    expect(model.callsFor('let me in')).toEqual([]);
  });

  test('prior_messages replace the stored conversation', async () => {
    const user = client.user();
    await user.ask('stored');
    await user.ask('with my own', { prior_messages: [{ role: 'user', content: 'mine' }] });
    expect(turns(model.callsFor('with my own')[0])).toEqual(['mine', 'with my own']);
  });

  test('many conversations wait on the model at once', async () => {
    const release = model.hold('together');
    const users = Array.from({ length: 300 }, () => client.user());
    const sent = await Promise.all(users.map((user) => user.send('together')));
    await until(() => model.callsFor('together').length === 300);
    release();
    const answers = await Promise.all(users.map((user, index) => user.answerTo(sent[index])));
    expect(new Set(answers.map(({ content }) => content))).toEqual(new Set(['re: together']));
  });

  test('a task published straight to the loop runs as its role, with its context', async () => {
    const task = {
      task_id: unique(),
      role: 'poet',
      model: 'default',
      prompt: 'a task',
      context: { content: 'Facts.' },
    };
    await client.publish(`agent.task.${task.task_id}`, envelope('task', task));
    expect(await client.first('agent.complete.>', ({ task_id }) => task_id === task.task_id)).toMatchObject({
      result: 're: a task',
    });
    expect(model.callsFor('a task')[0].body.messages.map(({ content }) => content)).toEqual([
      'Rhyme.',
      'Facts.',
      'a task',
    ]);
  });

  test('an answer above the payload limit is stored by reference, and the conversation goes on', async () => {
    const long = 'x'.repeat(3_000_000);
    model.on('say a lot', () => long);
    const first = await mesh.api('ana', '/message?wait=true', { content: 'say a lot', channel_id: 'long' });
    expect(first.body.content === long).toBe(true);
    const { content } = await client.first('user.response.http.long', ({ type }) => type === 'result');
    expect(content).toMatch(/^\[Too long for one message: read the object \S+ in LARGE_BODIES/);
    await mesh.api('ana', '/message?wait=true', { content: 'and then?', channel_id: 'long' });
    expect(turns(model.callsFor('and then?')[0])[1] === long).toBe(true);
  });

  test('no log holds what was said', async () => {
    await client.user().ask('canary-in-a-good-message');
    await client.publish('user.message.web.broken', '{"content": canary-in-a-bad-message');
    await client.settled();
    expect(mesh.logs()).toContain('dead letters');
    expect(mesh.logs()).not.toContain('canary');
  });
});

test('with auto_continue off, every message starts afresh', async () => {
  const { client, model } = await startMesh({ config: { agentic_dispatch: { auto_continue: false } } });
  const user = client.user();
  await user.ask('one');
  await user.ask('two');
  expect(turns(model.callsFor('two')[0])).toEqual(['two']);
});
