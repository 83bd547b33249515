import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { channelLogin, ParleyError } from '@parley/protocol';
import { z } from 'zod';
import { type NatsAccess, natsAccess } from '../bus/connect.ts';
import type { MeshConfig } from '../config/mesh-config.ts';
import type { NatsSettings } from '../config/nats-settings.ts';
import { replaceFile } from '../config/secrets.ts';

const path = z.string().optional();

/** `mesh.json` in the data directory: how to reach the mesh that last ran there. It names secrets and holds none. */
const MeshFile = z.object({
  format: z.literal(1),
  /** The configuration file that relative paths start from. */
  config_file: path,
  embedded: z.boolean(),
  nats: z.object({
    url: z.array(z.string()),
    user: z.string().optional(),
    token_env: z.string().optional(),
    password_env: z.string().optional(),
    token_file: path,
    password_file: path,
    creds_file: path,
    logins_dir: path,
    channels: z.array(z.string()).optional(),
    tls: z.object({ ca_file: path, cert_file: path, key_file: path }).optional(),
  }),
});
export type MeshFile = z.infer<typeof MeshFile>;

const fileIn = (dataDir: string) => join(dataDir, 'mesh.json');

export function readMeshFile(dataDir: string): MeshFile | undefined {
  if (!existsSync(fileIn(dataDir))) return undefined;
  try {
    return MeshFile.parse(JSON.parse(readFileSync(fileIn(dataDir), 'utf8')));
  } catch {
    throw new ParleyError('unavailable', `${fileIn(dataDir)} cannot be read. Delete it: parley up writes it again.`);
  }
}

export function writeMeshFile(config: MeshConfig, nats: MeshFile['nats']): void {
  const mesh = { format: 1, config_file: config.file && resolve(config.file), embedded: !config.nats.url, nats };
  replaceFile(fileIn(config.dataDir), `${JSON.stringify(MeshFile.parse(mesh), null, 2)}\n`);
}

/**
 * The NATS server that the configuration names, or else the one that the data directory's mesh uses. It gives `login`'s
 * own credentials, if it has any. A channel has them only if it is declared.
 */
export function findNats(config: { file?: string; dataDir: string; nats?: NatsSettings }, login?: string): NatsAccess {
  const own = ({ channels = [] }: MeshFile['nats']) =>
    login?.startsWith(channelLogin('')) && !channels.map(channelLogin).includes(login) ? undefined : login;
  const named = config.nats?.url && { ...config.nats, url: config.nats.url };
  if (named) return natsAccess(config, named, own(named));
  const mesh = readMeshFile(config.dataDir);
  if (mesh) return natsAccess({ file: mesh.config_file }, mesh.nats, own(mesh.nats));
  throw new ParleyError(
    'unavailable',
    `No mesh has run in ${config.dataDir}. Start one with parley up, or point to one with --data-dir or nats.url.`,
  );
}
