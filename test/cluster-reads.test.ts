import { Objm } from '@nats-io/obj';
import { buckets, ledgers } from '@parley/protocol';
import { Bus, closeLink, connectNats, linkTo, provision } from '@parley/runtime';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { pack, unpack } from '../packages/runtime/src/bus/large-bodies.ts';
import { startCluster } from './support/cluster.ts';
import { cleanUp, until } from './support/scratch.ts';

let [link, bus] = [];

beforeAll(async () => {
  let pieces = 0;
  const { urls } = await startCluster(['acme'], { lag: () => (pieces++ % 4 ? 0 : 15) });
  link = await linkTo(await connectNats({ url: urls, user: 'acme', password: 'acme' }, 'test', 30_000));
  cleanUp(() => closeLink(link));
  bus = new Bus({ link });
});

async function openLedger(stream) {
  const ledger = bus.ledger(stream, { maxBytes: 2 ** 20, replicas: 3 });
  await until(() => ledger.appendAfter(0, '0').then(() => true));
  return ledger;
}

/** Nobody can choose the server that gets a consumer, so the test gives the answer of one that is behind. */
function whenAdding(change) {
  const add = link.jsm.consumers.add.bind(link.jsm.consumers);
  const spy = vi.spyOn(link.jsm.consumers, 'add').mockImplementation(async (...given) => change(await add(...given)));
  onTestFinished(() => spy.mockRestore());
}

test('a ledger is read though news of a consumer travels slower than the word that it was made', async () => {
  const ledger = await openLedger(ledgers.auditLog);
  for (let seq = 1; seq <= 30; seq++) {
    await ledger.appendAfter(seq, `${seq}`);
    expect(await Array.fromAsync(ledger.read(seq, seq + 1))).toEqual([{ seq: seq + 1, text: `${seq}` }]);
  }
});

test('a ledger and a bucket are read whole though a follower has nothing yet', async () => {
  const ledger = await openLedger(ledgers.auditContent);
  const bucket = buckets.registrations;
  await provision(link, { replicas: 3 }, { used: new Set([`KV_${bucket.name}`]), kept: new Set() });
  for (const key of ['a', 'b']) await until(() => link.js.publish(`$KV.${bucket.name}.${key}`, key, { msgID: key }));

  whenAdding((info) => ({ ...info, num_pending: 0 }));
  expect(await Array.fromAsync(ledger.read(0, 1))).toEqual([{ seq: 1, text: '0' }]);
  expect(await bus.mirror(bucket).sync()).toEqual(['a', 'b']);
});

test('a large body is read again if a follower cuts it short', async () => {
  await provision(link, { replicas: 3 }, { used: new Set(['OBJ_LARGE_BODIES']), kept: new Set() });
  const { data, headers, size } = await pack(link, { text: 'x'.repeat(1_100_000) });
  const objects = Object.getPrototypeOf(await new Objm(link.js).open('LARGE_BODIES'));
  const spy = vi.spyOn(objects, 'getBlob').mockRejectedValueOnce(new Error('received a corrupt object'));
  onTestFinished(() => spy.mockRestore());
  expect(await unpack(link, data, headers)).toHaveLength(size);
});
