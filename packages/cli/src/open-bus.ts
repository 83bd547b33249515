import { ParleyError } from '@parley/protocol';
import { Bus, type Config, closeLink, connectNats, findNats, linkTo, openLog, provision } from '@parley/runtime';

/** Says so plainly when what could not be reached is the data directory's own mesh. */
export function notRunning(config: Config, error: unknown): never {
  if (config.nats.url || !(error instanceof ParleyError) || error.code !== 'unavailable') throw error;
  throw new ParleyError('unavailable', `No mesh is running in ${config.dataDir}. Start it with parley up.`);
}

/** Runs a command's work on the running mesh's bus. */
export async function withBus<T>(config: Config, work: (bus: Bus) => Promise<T>): Promise<T> {
  const connecting = connectNats(findNats(config), 'parley-cli', config.nats.connect_timeout);
  const link = await linkTo(await connecting.catch((error) => notRunning(config, error)));
  const bus = new Bus({ link, log: openLog('error'), service: 'cli', ackWait: config.nats.ack_wait });
  try {
    await provision(link, {});
    return await work(bus);
  } finally {
    await bus.drain(0);
    await closeLink(link);
  }
}
