import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CORE, layouts, startMesh } from './support/mesh.ts';
import { slowTest, until } from './support/scratch.ts';

const typesHeard = (client, user) =>
  client.heard.filter((each) => each.channel_id === user.channel_id).map(({ type }) => type);
const readiness = async (running) => (await fetch(`${running.url}/readyz`)).status;

describe.each(layouts('up'))('faults (%s)', (layout) => {
  test('killed during a model call, the mesh answers once after a restart and keeps the conversation', async () => {
    const mesh = await startMesh({ layout });
    const [user, release] = [mesh.client.user(), mesh.model.hold('during')];
    await user.ask('before');
    const [during, queued] = [await user.begin('during'), await user.begin('queued')];
    await until(() => mesh.model.callsFor('during').length);

    await Promise.all([...new Set(CORE.map(mesh.of))].map(({ name }) => mesh.restart(name)));
    release();
    await user.answerTo(queued);
    await mesh.client.settled();
    expect((await user.responsesTo(during)).map(({ type }) => type)).toEqual(['status', 'result']);
    expect(mesh.model.callsFor('queued')[0].body.messages).toHaveLength(5);
    expect(mesh.model.callsFor('before')).toHaveLength(1);
  });

  test('SIGTERM lets a model call finish, exits 0, and the call is not made again', async () => {
    const mesh = await startMesh({ layout });
    const [user, release, running] = [mesh.client.user(), mesh.model.hold('drain'), mesh.of('agentic-model')];
    const message = await user.begin('drain');
    await until(() => mesh.model.callsFor('drain').length);

    const exited = running.kill('SIGTERM');
    await expect.poll(() => readiness(running)).toBe(503);
    release();
    expect(await exited).toBe(0);
    await mesh.start(running.name);
    expect((await user.answerTo(message)).content).toBe('re: drain');
    expect(mesh.model.callsFor('drain')).toHaveLength(1);
  });

  test('NATS killed during a model call: the answer arrives, from one call', async () => {
    const mesh = await startMesh({ layout });
    const [user, release] = [mesh.client.user(), mesh.model.hold('outage')];
    const message = await user.begin('outage');
    await until(() => mesh.model.callsFor('outage').length);

    if (mesh.nats) {
      await mesh.nats.kill();
      await expect.poll(() => readiness(mesh.of('agentic-loop'))).toBe(503);
      release();
      await mesh.nats.start();
    } else {
      process.kill(Number(readFileSync(join(mesh.dataDir, 'nats/nats.pid'), 'utf8')), 'SIGKILL');
      release();
    }
    expect((await user.answerTo(message)).content).toBe('re: outage');
    expect(mesh.model.callsFor('outage')).toHaveLength(1);
    await expect.poll(() => readiness(mesh.of('agentic-loop'))).toBe(200);
  });
});

test('a call that outlasts the shutdown is cut off, and made again after the restart', async () => {
  const mesh = await startMesh({ config: { shutdown_timeout: '100ms' } });
  const [user, release] = [mesh.client.user(), mesh.model.hold('endless')];
  const message = await user.begin('endless');
  await until(() => mesh.model.callsFor('endless').length);
  expect(await mesh.restart('up', 'SIGINT')).toBe(0);
  release();
  expect((await user.answerTo(message)).type).toBe('result');
  expect(mesh.model.callsFor('endless').map(({ aborted }) => aborted)).toEqual([true, false]);
});

test('delivering every message again, after the duplicate window, repeats nothing', async () => {
  const { client, model } = await startMesh();
  const user = client.user();
  for (const text of ['one', '/status', 'two', '/nope']) await user.ask(text);
  await client.publish(`user.message.web.${user.channel_id}`, 'not json');
  await client.settled();

  const streams = ['USER', 'AGENT', 'DEAD_LETTERS', 'KV_AGENT_LOOPS', 'KV_AGENT_CONVERSATIONS'];
  const lastSequences = () =>
    Promise.all(streams.map(async (name) => (await client.jsm.streams.info(name)).state.last_seq));
  const [before, heard] = [await lastSequences(), typesHeard(client, user)];
  for (const stream of streams) await client.jsm.streams.update(stream, { duplicate_window: 100_000_000 });
  for (const stream of ['USER', 'AGENT']) {
    // The audit sink reads through consumers that come and go.
    const durables = async () =>
      (await client.jsm.consumers.list(stream).next()).filter(({ config }) => config.durable_name);
    const consumers = await durables();
    for (const { name } of consumers) await client.jsm.consumers.delete(stream, name);
    await until(async () => (await durables()).length === consumers.length);
  }
  await client.settled();

  expect(await lastSequences()).toEqual(before);
  expect(typesHeard(client, user)).toEqual(heard);
  expect(model.calls).toHaveLength(2);
  expect((await user.ask('three')).type).toBe('result');
});

test('a deleted stream or bucket is made again', async () => {
  const { client } = await startMesh();
  for (const name of ['AGENT', 'KV_AGENT_LOOPS', 'KV_AGENT_CONVERSATIONS', 'KV_AGENT_TRAJECTORIES']) {
    await client.jsm.streams.delete(name);
    expect((await client.user().ask(name)).content).toBe(`re: ${name}`);
    await client.settled();
  }
});

test('a full stream holds an answer back, and neither loses it nor asks the model again', async () => {
  const mesh = await startMesh();
  const [user, release] = [mesh.client.user(), mesh.model.hold('no room')];
  const message = await user.begin('no room');
  await until(() => mesh.model.callsFor('no room').length);
  for (const name of ['AGENT', 'USER']) await mesh.client.jsm.streams.update(name, { max_msg_size: 1 });
  release();
  for (const name of ['AGENT', 'USER']) {
    await until(() => mesh.logs().includes(`"stream":"${name}"`));
    await mesh.client.jsm.streams.update(name, { max_msg_size: -1 });
  }
  expect((await user.answerTo(message)).content).toBe('re: no room');
  expect(mesh.model.calls).toHaveLength(1);
});

test('a turn that was let in before a crash is finished once, though its user has lost the right since', async () => {
  const mesh = await startMesh({ layout: 'split', config: { agentic_dispatch: { rate_limit_per_minute: 1 } } });
  const { client, model } = mesh;
  const [ana, bob] = [client.user(), client.user()];
  await bob.ask('first');
  const refused = await bob.ask('too many');
  await client.settled();
  await client.jsm.streams.update('AGENT', { max_msg_size: 1 });
  const message = await ana.begin('cut off');
  await mesh.of('agentic-dispatch').kill();

  const agentic_dispatch = { permissions: { submit_task: [bob.user_id] } };
  writeFileSync(mesh.file, JSON.stringify({ ...JSON.parse(readFileSync(mesh.file, 'utf8')), agentic_dispatch }));
  await client.jsm.streams.update('AGENT', { max_msg_size: -1 });
  // Bob's refused message comes again too, and nothing would stop it now.
  await client.jsm.consumers.delete('USER', 'agentic-dispatch-user-message');
  await mesh.start('agentic-dispatch');
  expect((await ana.answerTo(message)).content).toBe('re: cut off');
  await client.jsm.streams.update('USER', { duplicate_window: 100_000_000 });
  await ana.send('cut off', { message_id: message.message_id });
  expect((await ana.ask('more')).code).toBe('permission_denied');
  await client.settled();
  expect((await ana.responsesTo(message)).map(({ type }) => type)).toEqual(['status', 'result']);
  expect(await bob.responsesTo(refused)).toMatchObject([{ code: 'rate_limited' }]);
  expect(model.calls).toHaveLength(2);
});

test('a command that was answered stands when it comes again after its user is revoked', async () => {
  const mesh = await startMesh();
  const [{ client, model }, user] = [mesh, mesh.client.user()];
  await user.ask('a secret');
  const reset = await user.send('/new');
  await user.answerTo(reset);
  await mesh.api('admin', '/revocations', { class: 'human', id: user.user_id }, { service: 'control' });
  await client.jsm.streams.update('USER', { duplicate_window: 100_000_000 });
  await client.jsm.consumers.delete('USER', 'agentic-dispatch-user-message');
  await user.send('/new', { message_id: reset.message_id });
  expect((await user.ask('/status')).code).toBe('revoked');
  expect(await user.responsesTo(reset)).toHaveLength(1);

  await mesh.api('admin', `/revocations/human/${user.user_id}`, undefined, { service: 'control', method: 'DELETE' });
  await user.ask('afresh');
  expect(model.callsFor('afresh')[0].body.messages).toHaveLength(1);
});

test('a message accepted while the loop service is down shows as pending, and is answered when it starts', async () => {
  const mesh = await startMesh({ layout: 'split', services: ['agentic-dispatch', 'agentic-model'] });
  const user = mesh.client.user({ user_id: 'ana' });
  const message = await user.begin('early');
  expect((await user.ask('/status')).content).toContain('State: pending');
  expect((await mesh.api('ana', `/loops/${message.loop_id}`)).body.state).toBe('pending');
  await mesh.start('agentic-loop');
  expect((await user.answerTo(message)).content).toBe('re: early');
});

slowTest('a long backlog in one conversation is worked off whole by two replicas', async () => {
  const mesh = await startMesh({ layout: 'split', services: ['agentic-dispatch', 'agentic-model'] });
  const user = mesh.client.user();
  const sent = await Promise.all(Array.from({ length: 150 }, (_, turn) => user.send(`backlog ${turn}`)));
  await until(() => mesh.client.heard.length === 150);
  await Promise.all([mesh.start('agentic-loop'), mesh.start('agentic-loop')]);
  await until(() => mesh.client.heard.length === 300, 50_000);
  expect(mesh.model.calls.map(({ said }) => said)).toEqual(sent.map(({ content }) => content));
  expect(mesh.model.calls.at(-1).body.messages).toHaveLength(299);
});

test('two replicas of each service keep every conversation in order while one of each is killed', async () => {
  const mesh = await startMesh({ layout: 'split', services: [...CORE, ...CORE] });
  const users = Array.from({ length: 8 }, () => mesh.client.user());
  const textsOf = (user) => Array.from({ length: 10 }, (_, turn) => `${user.user_id} ${turn}`);
  const sending = Promise.all(users.map((user) => Promise.all(textsOf(user).map((text) => user.send(text)))));
  await until(() => mesh.client.heard.length > 10);
  await Promise.all(CORE.map((service) => mesh.of(service).kill()));

  for (const [index, sent] of (await sending).entries()) {
    const [user, texts] = [users[index], textsOf(users[index])];
    await user.answerTo(sent.at(-1));
    const history = mesh.model.callsFor(texts.at(-1))[0].body.messages.filter(({ role }) => role === 'user');
    expect(history.map(({ content }) => content)).toEqual(texts);
  }
  await mesh.client.settled();
  for (const user of users)
    expect(typesHeard(mesh.client, user).filter((type) => type !== 'status')).toEqual(Array(10).fill('result'));
});
