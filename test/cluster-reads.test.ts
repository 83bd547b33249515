import { ledgers } from '@parley/protocol';
import { Bus, closeLink, connectNats, linkTo } from '@parley/runtime';
import { expect, test } from 'vitest';
import { startCluster } from './support/cluster.ts';
import { cleanUp, until } from './support/scratch.ts';

test('a ledger is read whole though news of a consumer travels slower than the word that it was made', async () => {
  let pieces = 0;
  const { urls } = await startCluster(['acme'], { lag: () => (pieces++ % 4 ? 0 : 15) });
  const link = await linkTo(await connectNats({ url: urls, user: 'acme', password: 'acme' }, 'test', 30_000));
  cleanUp(() => closeLink(link));
  const ledger = new Bus({ link }).ledger(ledgers.auditLog, { maxBytes: 2 ** 20, replicas: 3 });
  await until(() => ledger.appendAfter(0, '0').then(() => true));

  // Each is read at once, which a follower may not have yet.
  for (let seq = 1; seq <= 30; seq++) {
    await ledger.appendAfter(seq, `${seq}`);
    expect(await Array.fromAsync(ledger.read(seq, seq + 1))).toEqual([{ seq: seq + 1, text: `${seq}` }]);
  }
});
