import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ParleyError } from '@parley/protocol';
import { connectNats, type NatsAccess, natsAccess } from '../bus/connect.ts';
import { closeLink, type Link, linkTo } from '../bus/link.ts';
import type { MeshConfig } from '../config/mesh-config.ts';
import { startEmbeddedNats } from '../host/embedded-nats.ts';
import { findNats, readMeshFile } from '../host/local-mesh.ts';
import { openLog } from '../host/log.ts';

export interface OpenServer {
  link: Link;
  close(): Promise<void>;
}

async function connect(access: NatsAccess, patience: number): Promise<OpenServer> {
  const link = await linkTo(await connectNats(access, 'parley-cli', patience));
  return { link, close: () => closeLink(link) };
}

/** The data directory's server with no login for any service, so that none can come in and work on it. */
async function startAlone(config: MeshConfig): Promise<OpenServer> {
  const embedded = await startEmbeddedNats({ ...config, nats: { ...config.nats, channels: [] } }, [], openLog('error'));
  try {
    const { link, close } = await connect(natsAccess(config, embedded.address), config.nats.connect_timeout);
    return { link, close: () => close().finally(embedded.stop) };
  } catch (error) {
    await embedded.stop();
    throw error;
  }
}

/** The server that holds the mesh. An embedded one that is not running is started until `close`. */
export async function openSource(config: MeshConfig): Promise<OpenServer> {
  const isEmbedded = !config.nats.url && readMeshFile(config.dataDir)?.embedded !== false;
  if (!isEmbedded || !existsSync(join(config.dataDir, 'nats', 'jetstream')))
    return connect(findNats(config), config.nats.connect_timeout);
  try {
    return await connect(findNats(config), 0);
  } catch (error) {
    if (error instanceof ParleyError) return startAlone(config);
    throw error;
  }
}

/** The server that `parley up` would use. An embedded one must not be running. */
export function openTarget(config: MeshConfig): Promise<OpenServer> {
  return config.nats.url ? connect(findNats(config), config.nats.connect_timeout) : startAlone(config);
}
