import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { connect, TimeoutError } from '@nats-io/transport-node';
import { runServices } from '@parley/runtime';
import { expect, test, vi } from 'vitest';
import { configFrom } from '../packages/cli/src/services.ts';
import { gatherWrites } from '../packages/runtime/src/bus/gather-writes.ts';
import { agenticLoop } from '../services/agentic-loop/src/service.ts';
import { startNats } from './support/nats-server.ts';
import { scratchDir } from './support/scratch.ts';

test('a start that NATS leaves unanswered is made again', async () => {
  const [dir, { url }, stop] = [scratchDir(), await startNats(), new AbortController()];
  writeFileSync(
    join(dir, 'parley.json'),
    JSON.stringify({ nats: { url }, http: { port: 0 }, log: { level: 'error' } }),
  );
  const start = vi.fn(agenticLoop.start).mockRejectedValueOnce(new TimeoutError());
  const onStarted = vi.fn(() => stop.abort());
  await runServices({
    config: configFrom({ config: join(dir, 'parley.json'), dataDir: dir }),
    services: [{ ...agenticLoop, start }],
    logins: [],
    ownsDataDir: true,
    signal: stop.signal,
    onStarted,
  });
  expect([start.mock.calls.length, onStarted.mock.calls[0][1]]).toEqual([2, []]);
});

test("what is published in one turn of the event loop is one write to this release of NATS's client", async () => {
  const nc = await connect({ servers: (await startNats()).url });
  gatherWrites(nc);
  const send = vi.spyOn(nc.protocol.transport, 'send');
  for (const subject of ['a', 'b', 'c']) await nc.publish(subject);
  await nextTurn();
  expect(
    send.mock.calls.map(([bytes]) =>
      Buffer.from(bytes)
        .toString()
        .match(/PUB \w/g),
    ),
  ).toEqual([['PUB a', 'PUB b', 'PUB c']]);
  await nc.close();
});
