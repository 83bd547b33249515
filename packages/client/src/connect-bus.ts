import { resolve } from 'node:path';
import {
  Bus,
  CLIENT_ACK_WAIT_MS,
  closeLink,
  connectNats,
  DEFAULT_DATA_DIR,
  findNats,
  linkTo,
  openLog,
  passingTracesOn,
  userOf,
} from '@parley/runtime';
import type { ConnectOptions } from './types.ts';

const CONNECT_MS = 3000;

/**
 * Connects a program outside the mesh. `relay` is used if it logs in as itself. `close` lets its running handlers finish,
 * then disconnects.
 */
export async function connectBus(
  service: string,
  options: ConnectOptions,
  relay?: string,
): Promise<{ bus: Bus; close(): Promise<void> }> {
  const { url, dataDir = DEFAULT_DATA_DIR } = options;
  const access = url ? { ...options, url } : findNats({ dataDir: resolve(dataDir) }, service);
  const link = await linkTo(
    await connectNats(access, service, CONNECT_MS),
    access.user === userOf(service) ? relay : undefined,
  );
  const bus = new Bus({ link, service, log: openLog('warn'), ackWait: CLIENT_ACK_WAIT_MS, tracer: passingTracesOn() });
  return {
    bus,
    async close() {
      await bus.drain(CLIENT_ACK_WAIT_MS);
      await closeLink(link);
    },
  };
}
