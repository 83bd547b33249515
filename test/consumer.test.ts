import { setTimeout as sleep } from 'node:timers/promises';
import { buckets, ParleyError, subjects } from '@parley/protocol';
import { Bus, closeLink, connectNats, linkTo, openLog, provision } from '@parley/runtime';
import { beforeAll, expect, test } from 'vitest';
import { z } from 'zod';
import { startNats } from './support/nats-server.ts';
import { connectPlain } from './support/plain-client.ts';
import { cleanUp, unique, until } from './support/scratch.ts';

let [url, client] = [];
beforeAll(async () => {
  ({ url } = await startNats());
  client = await connectPlain({ servers: url });
});

/** One replica of a service. */
async function replica(service) {
  const link = await linkTo(await connectNats({ url }, service, 1000));
  await provision(link, {});
  const bus = new Bus({ link, service, log: openLog('silent'), ackWait: 1000 });
  cleanUp(() => bus.drain(0).then(() => closeLink(link)));
  return Object.assign(bus, { link });
}

/** A subject of this test's own, with a service name to match. */
function topic() {
  const id = unique();
  return {
    id,
    filter: `agent.wake.${id}`,
    send: (bus, cause) => bus.publish(subjects.agentWake.message({ loop_id: id, cause })),
    info: () => client.jsm.consumers.info('AGENT', `${id}-agent-wake`),
  };
}

test('a handler that outlasts the ack wait runs once, though another replica is pulling', async () => {
  const { id, filter, send, info } = topic();
  const [buses, runs] = [[await replica(id), await replica(id)], []];
  for (const bus of buses) {
    // Here the time itself is what is tested.
    bus.consume(subjects.agentWake, { filter }, ({ cause }) => sleep(2500, [], runs.push(cause) && {}));
  }
  await send(buses[0], 'slow');
  await until(async () => (await info()).ack_floor.consumer_seq > 0);
  expect([runs, (await info()).delivered.consumer_seq]).toEqual([['slow'], 1]);
});

test('a consumer pulls only what it has room for', async () => {
  const { id, filter, send, info } = topic();
  const [bus, gate, runs] = [await replica(id), Promise.withResolvers(), []];
  for (let n = 0; n < 10; n++) await send(bus, `${n}`);
  bus.consume(subjects.agentWake, { filter, concurrency: 3 }, ({ cause }) => runs.push(cause) && gate.promise);
  await until(() => runs.length === 3);
  expect(await info()).toMatchObject({ num_ack_pending: 3, num_pending: 7, num_waiting: 0 });
  gate.resolve([]);
  await until(() => runs.length === 10);
});

test('a passing failure is retried as a repeat, and a final one is not', async () => {
  const { id, filter, send } = topic();
  const [bus, runs, refused] = [await replica(id), [], []];
  const refuse = (error, payload) => refused.push([error.code, payload.cause]) && [];
  bus.consume(subjects.agentWake, { filter, refuse, ordered: true }, ({ cause }, { repeat }) => {
    if (runs.push([cause, repeat]) < 3) throw new Error('not yet');
    if (cause === 'final') throw new ParleyError('invalid_message', 'Never.');
    return [];
  });
  await until(() => bus.problems().length === 0);
  await send(bus, 'passing');
  await send(bus, 'final');
  await until(() => refused.length);
  expect(runs.map(([cause]) => cause)).toEqual(['passing', 'passing', 'passing', 'final']);
  expect(runs.slice(1, 3).map(([, repeat]) => repeat)).toEqual([true, true]);
  expect(refused).toEqual([['invalid_message', 'final']]);
  expect(await client.stored(`dead.${id}`)).toMatchObject([{ code: 'invalid_message', reason: 'Never.' }]);
});

/** Sends a message that earlier replicas have already handed back that many `times`. */
async function failedBefore(times, { id, filter }, send) {
  const durable_name = `${id}-agent-wake`;
  await client.jsm.consumers.add('AGENT', { durable_name, filter_subject: filter, ack_policy: 'explicit' });
  await send();
  const earlierReplicas = await client.js.consumers.get('AGENT', durable_name);
  for (let deliveries = 0; deliveries < times; deliveries++) (await earlierReplicas.next()).nak();
}

test('a message that keeps failing ends in the dead letters, and whoever waits is told', async () => {
  const { id, filter, send } = topic();
  const [bus, refused] = [await replica(id), []];
  await failedBefore(19, { id, filter }, () => send(bus, 'cursed'));

  bus.consume(subjects.agentWake, { filter, refuse: ({ code }) => refused.push(code) && [] }, () => {
    throw new Error('the disk is on fire');
  });
  expect(await client.first(`dead.${id}`)).toMatchObject({
    code: 'retries_exhausted',
    reason: expect.stringContaining('on fire'),
  });
  await expect.poll(() => refused).toEqual(['retries_exhausted']);
});

test('a message that nothing can make up for is never given up', async () => {
  const { id, filter, send, info } = topic();
  const [bus, runs] = [await replica(id), []];
  await failedBefore(50, { id, filter }, () => send(bus, 'precious'));

  bus.consume(subjects.agentWake, { filter, keepTrying: true }, ({ cause }) => {
    if (runs.push(cause) === 1) throw new Error('the disk is still full');
    return [];
  });
  await until(async () => (await info()).num_ack_pending === 0);
  expect([runs, await client.stored(`dead.${id}`)]).toEqual([['precious', 'precious'], []]);
});

test('order holds when a replica dies holding the earlier message', async () => {
  const { id, filter, send } = topic();
  const [doomed, survivor, runs] = [await replica(id), await replica(id), []];
  const taken = Promise.withResolvers();
  doomed.consume(subjects.agentWake, { filter, ordered: true }, () => new Promise(() => taken.resolve()));
  await send(survivor, 'first');
  await taken.promise;
  await doomed.link.nc.close();

  survivor.consume(subjects.agentWake, { filter, ordered: true }, ({ cause }) => runs.push(cause) && []);
  for (const cause of ['second', 'third']) await send(survivor, cause);
  await until(() => runs.length === 3);
  expect(runs).toEqual(['first', 'second', 'third']);
});

test("a subject that is stuck holds back no other, even when another replica finished that one's last message", async () => {
  const { id } = topic();
  const [first, second, runs] = [await replica(id), await replica(id), []];
  const send = (channel_id, response_id) =>
    first.publish(
      subjects.userResponse.message({ response_id, channel_type: id, channel_id, type: 'text', content: '' }),
    );
  const stuck = Promise.withResolvers();
  const options = { filter: `user.response.${id}.>`, ordered: true, concurrency: 2 };
  const handler = ({ response_id }) => runs.push(response_id) && (response_id.startsWith('stuck') ? stuck.promise : []);

  first.consume(subjects.userResponse, options, handler);
  for (const [channel, name] of [
    ['a', 'stuck-a'],
    ['good', 'one'],
    ['b', 'stuck-b'],
  ])
    await send(channel, name);
  await until(() => runs.length === 3);
  second.consume(subjects.userResponse, options, handler);
  await send('good', 'two');
  await until(() => runs.includes('two'));
  expect(runs.filter((name) => !name.startsWith('stuck'))).toEqual(['one', 'two']);
  stuck.resolve([]);
});

test('a burst on one subject, larger than the room for it, is delivered once and in order', async () => {
  const { id, filter, send, info } = topic();
  const [bus, runs] = [await replica(id), []];
  const causes = Array.from({ length: 40 }, (_, n) => `${n}`);
  for (const cause of causes) await send(bus, cause);
  // Together they outlast the time that a message waits for another replica.
  bus.consume(
    subjects.agentWake,
    { filter, ordered: true, concurrency: 32 },
    ({ cause }) => runs.push(cause) && sleep(80, []),
  );
  await until(async () => (await info()).ack_floor.consumer_seq >= 40);
  expect([runs, (await info()).delivered.consumer_seq]).toEqual([causes, 40]);
});

test('replicas that change one record at once lose no update, even with a stale guess', async () => {
  const [id, Counter] = [unique('a key. *'), z.object({ count: z.number() })];
  const stores = [await replica('a'), await replica('b')].map((bus) =>
    bus.store(buckets.conversations, Counter, { isHot: () => true }),
  );
  const increment = (store) => store.apply(id, (state) => ({ state: { count: (state?.count ?? 0) + 1 }, publish: [] }));
  for (let round = 0; round < 5; round++) await Promise.all([...stores, ...stores].map(increment));
  for (const store of stores) expect((await store.apply(id, () => ({ publish: [] }))).state).toEqual({ count: 20 });
});

test('a record from a later release is not misread', async () => {
  const store = (await replica('a')).store(buckets.conversations, z.object({}));
  await client.publish('$KV.AGENT_CONVERSATIONS.future', { format: 99 });
  await expect(store.get('future')).rejects.toThrow('format 99');
});

test('a consumer takes its suffix, and can be deleted on stop', async () => {
  const { link } = await replica('unused');
  const bus = new Bus({
    link,
    service: 'svc',
    log: openLog('silent'),
    ackWait: 1000,
    consumerSuffix: 'blue',
    deleteConsumers: true,
  });
  bus.consume(subjects.agentSignal, {}, () => []);
  const info = () => client.jsm.consumers.info('AGENT', 'svc-agent-signal-any-blue');
  await until(info);
  await bus.drain(0);
  await expect(info()).rejects.toThrow('consumer not found');
});
