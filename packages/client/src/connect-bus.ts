import { resolve } from 'node:path';
import { Bus, closeLink, connectNats, DEFAULT_DATA_DIR, findNats, linkTo, openLog } from '@parley/runtime';
import type { ConnectOptions } from './types.ts';

const CONNECT_MS = 3000;
const ACK_WAIT_MS = 10_000;

/** Connects a program outside the mesh. `close` lets its running handlers finish, then disconnects. */
export async function connectBus(
  service: string,
  options: ConnectOptions,
): Promise<{ bus: Bus; close(): Promise<void> }> {
  const { url, dataDir = DEFAULT_DATA_DIR } = options;
  const access = url ? { ...options, url } : findNats({ dataDir: resolve(dataDir) });
  const link = await linkTo(await connectNats(access, service, CONNECT_MS));
  const bus = new Bus({ link, service, log: openLog('warn'), ackWait: ACK_WAIT_MS });
  return {
    bus,
    async close() {
      await bus.drain(ACK_WAIT_MS);
      await closeLink(link);
    },
  };
}
