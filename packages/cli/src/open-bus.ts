import { ParleyError } from '@parley/protocol';
import {
  Bus,
  type Config,
  closeLink,
  connectNats,
  findNats,
  type Link,
  linkTo,
  openLog,
  provision,
  refuseUnfinishedRestore,
} from '@parley/runtime';

/** Says so plainly when what could not be reached is the data directory's own mesh. */
export function notRunning(config: Config, error: unknown): never {
  if (config.nats.url || !(error instanceof ParleyError) || error.code !== 'unavailable') throw error;
  throw new ParleyError('unavailable', `No mesh is running in ${config.dataDir}. Start it with parley up.`);
}

export const busOn = (link: Link, config: Config) =>
  new Bus({ link, log: openLog('error'), service: 'cli', ackWait: config.nats.ack_wait });

/** Runs a command's work on the running mesh as it is, with nothing set up first. */
export async function withLink<T>(config: Config, work: (link: Link, bus: Bus) => Promise<T>): Promise<T> {
  const connecting = connectNats(findNats(config), 'parley-cli', config.nats.connect_timeout);
  const link = await linkTo(await connecting.catch((error) => notRunning(config, error)));
  const bus = busOn(link, config);
  try {
    return await work(link, bus);
  } finally {
    await bus.drain(0);
    await closeLink(link);
  }
}

/** Runs a command's work on the running mesh's bus. */
export function withBus<T>(config: Config, work: (bus: Bus) => Promise<T>): Promise<T> {
  return withLink(config, async (link, bus) => {
    await refuseUnfinishedRestore(link);
    await provision(link, {});
    return work(bus);
  });
}
