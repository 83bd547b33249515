import { encodeId } from '@parley/protocol';
import { beforeAll, describe, expect, test } from 'vitest';
import { layouts, startMesh } from './support/mesh.ts';
import { envelope } from './support/plain-client.ts';
import { unique, until } from './support/scratch.ts';

const valid = (channel_id) => ({ message_id: 'm', channel_type: 'web', channel_id, user_id: 'ana', content: 'hello' });
const nested = (levels) => `${'['.repeat(levels)}${']'.repeat(levels)}`;

describe.each(layouts('up'))('bad input (%s)', (layout) => {
  let [client, model] = [];
  beforeAll(async () => {
    ({ client, model } = await startMesh({ layout }));
  });
  const deadLetter = (subject) => client.first('dead.>', (letter) => letter.subject === subject);

  test.each([
    ['text that is not JSON', 'invalid_json', 'not valid JSON', () => '{"content": '],
    ['an empty body', 'invalid_json', 'not valid JSON', () => ''],
    ['JSON that is no object', 'invalid_message', 'must be an object', () => 'null'],
    ['a missing field', 'invalid_message', 'user_id is missing', (id) => ({ ...valid(id), user_id: undefined })],
    ['no content', 'invalid_message', 'content is needed', (id) => ({ ...valid(id), content: ' ' })],
    ['a wrong type', 'invalid_message', 'content must be text', (id) => ({ ...valid(id), content: 7 })],
    ['an endless id', 'invalid_message', 'at most 256 bytes', (id) => ({ ...valid(id), user_id: 'é'.repeat(5000) })],
    ['half a character', 'invalid_message', 'well-formed', (id) => ({ ...valid(id), user_id: '\ud800' })],
    ['another kind of envelope', 'invalid_message', 'user_message', (id) => envelope('task', valid(id))],
    ['another channel', 'subject_mismatch', 'user.message.web.victim', () => valid('victim')],
    ['another channel type', 'subject_mismatch', 'user.message.cli.', (id) => ({ ...valid(id), channel_type: 'cli' })],
    [
      'too much text',
      'message_too_large',
      'limit is 524288',
      (id) => ({ ...valid(id), content: 'x'.repeat(1_000_000) }),
    ],
    [
      'too many values',
      'message_too_large',
      'limit is 10000',
      (id) => ({ ...valid(id), attachments: Array(200_000).fill(0) }),
    ],
    ['too many levels', 'message_too_deep', '64 levels', () => nested(100_000)],
  ])('%s gets an error and a dead letter, and the channel carries on', async (_, code, reason, bodyFor) => {
    const user = client.user();
    const [subject, body] = [`user.message.web.${user.channel_id}`, bodyFor(user.channel_id)];
    await client.publish(subject, body);

    const error = await client.first(`user.response.web.${user.channel_id}`);
    expect(error).toMatchObject({ type: 'error', code, final: true, content: expect.stringContaining(reason) });
    expect(error).toMatchObject({ channel_type: 'web', channel_id: user.channel_id });
    expect((await user.ask('still there?')).content).toBe('re: still there?');
    expect(await client.stored('user.response.web.victim')).toEqual([]);

    const letter = await deadLetter(subject);
    const [, name] = letter.body_base64.match(/read the object (\S+)/) ?? [];
    const large = name && (await (await client.js.views.os('LARGE_BODIES')).getBlob(name));
    const whole = large ? JSON.parse(Buffer.from(large)).payload : letter;
    expect(letter).toMatchObject({ service: 'agentic-dispatch', stream: 'USER', code, reason: error.content });
    expect(
      Buffer.from(whole.body_base64, 'base64').toString() === (typeof body === 'string' ? body : JSON.stringify(body)),
    ).toBe(true);
  });

  test('a subject that names no channel gets a dead letter alone', async () => {
    await client.publish('user.message.web', valid('lost'));
    expect(await deadLetter('user.message.web')).toMatchObject({ code: 'subject_mismatch' });
  });

  test('a channel type cannot borrow a token of the subject', async () => {
    await client.publish('user.message.web.admin.room', { ...valid('room'), channel_type: 'web.admin' });
    expect(await deadLetter('user.message.web.admin.room')).toMatchObject({ code: 'subject_mismatch' });
  });

  test.each(['a.b', 'a b', '*', '>', 'a..b.', 'Zoë 東京 🙂', 'a=2Eb', 'x\r\nPUB y 0', '__proto__', 'é'.repeat(128)])(
    'the id %j works everywhere',
    async (id) => {
      const address = `${encodeId(id)}.${encodeId(id)}`;
      const who = { channel_type: id, channel_id: id, user_id: id, thread_id: id };
      for (const content of ['first', `second from ${id}`]) {
        await client.publish(`user.message.${address}`, { ...who, message_id: id, content });
      }
      const answer = await client.first(
        `user.response.${address}`,
        ({ content }) => content === `re: second from ${id}`,
      );
      expect(answer).toMatchObject({ ...who, message_id: id });
      expect(model.callsFor(`second from ${id}`)[0].body.messages).toHaveLength(3);

      await client.publish(`agent.task.${unique()}`, { task_id: id, loop_id: id, role: 'general', prompt: 'odd loop' });
      expect(await client.first(`agent.complete.${encodeId(id)}`)).toMatchObject({
        loop_id: id,
        result: 're: odd loop',
      });
    },
  );

  test.each(['team.general', 'did:example:zoë'])(
    'a channel that writes %s unencoded is answered that way',
    async (channel_id) => {
      expect((await client.user({ channel_id }).ask('raw')).content).toBe('re: raw');
    },
  );

  test.each([
    ['no prompt', { prompt: undefined }, 'invalid_message'],
    ['an unknown role', { role: 'wizard' }, 'unknown_role'],
    ['no depth left', { depth: 2, max_depth: 2 }, 'max_depth'],
    ['a reserved loop id', { loop_id: 'COMPLETE_x' }, 'invalid_message'],
  ])('a task with %s fails, and its channel is told', async (_, fields, code) => {
    const [task_id, channel_id] = [unique(), unique()];
    await client.publish(`agent.task.${task_id}`, {
      task_id,
      role: 'general',
      prompt: 'x',
      channel_type: 'web',
      channel_id,
      ...fields,
    });
    expect(await client.first(`user.response.web.${channel_id}`)).toMatchObject({ type: 'error', code, task_id });
    expect(await deadLetter(`agent.task.${task_id}`)).toMatchObject({ service: 'agentic-loop', code });
  });

  test('a task under a used loop id fails alone, and does not touch that loop', async () => {
    const [user, release, channel_id] = [client.user(), model.hold('mine'), unique()];
    const message = await user.begin('mine');
    await until(() => model.callsFor('mine').length);
    const intruder = {
      task_id: 't',
      loop_id: message.loop_id,
      role: 'general',
      prompt: 'x',
      channel_type: 'web',
      channel_id,
    };
    await client.publish('agent.task.t', intruder);
    expect(await client.first(`user.response.web.${channel_id}`)).toMatchObject({ code: 'loop_id_taken' });
    release();
    expect((await user.answerTo(message)).content).toBe('re: mine');
  });

  test("a task cannot continue another user's loop, not even by way of a refused one", async () => {
    const { in_reply_to: continues } = await client.user().ask('my secret');
    const [first, second] = [unique(), unique()];
    const task = { role: 'general', prompt: second, channel_type: 'web', channel_id: unique(), user_id: 'eve' };
    await client.publish(`agent.task.${first}`, { ...task, task_id: first, loop_id: first, continues });
    expect(await client.first(`agent.failed.${first}`)).toMatchObject({ code: 'loop_not_found' });
    await client.publish(`agent.task.${second}`, { ...task, task_id: second, loop_id: second, continues: first });
    await client.first(`agent.complete.${second}`);
    expect(model.callsFor(second).map(({ body }) => body.messages.length)).toEqual([1]);
  });

  test('an invalid model request gets an error response', async () => {
    await client.publish('agent.request.outside', { request_id: 'outside:req:1', role: 'general', messages: [] });
    expect(await client.first('agent.response.outside:req:1')).toMatchObject({
      status: 'error',
      code: 'invalid_message',
    });
  });

  test('an invalid model response fails the loop that waits for it', async () => {
    const [user, release] = [client.user(), model.hold('garbled')];
    const message = await user.begin('garbled');
    const { request_id } = await client.first(`agent.request.${message.loop_id}`);
    await client.publish(`agent.response.${request_id}`, { request_id, status: 'sideways' });
    expect(await user.answerTo(message)).toMatchObject({ type: 'error', code: 'invalid_message' });
    release();
  });
});
