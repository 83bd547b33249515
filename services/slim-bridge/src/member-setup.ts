import { agentFor, configError, type MeshConfig, readSecret } from '@parley/runtime';
import type { MemberSetup } from './process-messages.ts';
import { SlimName, type SlimSettings } from './settings.ts';

const MIN_SECRET_LENGTH = 32;

/** In a session older than an hour the SDK can no longer invite, and a member that it removes goes on reading. */
const MAX_SESSION_AGE_MS = 50 * 60_000;

/** What the SDK's process needs to be a member of the groups. It throws for mistakes that span sections or files. */
export function memberSetup(config: SlimSettings, mesh: MeshConfig): MemberSetup {
  const mistake = (key: string, problem: string) => configError(mesh, `slim_bridge.${key}`, problem);

  const name = config.name ?? SlimName.safeParse(`${mesh.org.id}/parley/bridge`).data;
  if (!name) throw mistake('name', 'is needed, because org.id holds a /. Set it to a name like acme/parley/bridge');

  const secret = readSecret(mesh, 'slim_bridge.shared_secret', config.shared_secret_env, config.shared_secret_file);
  if (!secret) {
    throw mistake('shared_secret_env', 'is missing. Name the variable that holds the secret you share with partners');
  }
  if (secret.length < MIN_SECRET_LENGTH) {
    const key = config.shared_secret_env ? 'shared_secret_env' : 'shared_secret_file';
    throw mistake(key, `names a secret of under ${MIN_SECRET_LENGTH} characters. Make one with: openssl rand -hex 32`);
  }

  for (const [index, { roles, members }] of config.groups.entries()) {
    const unknown = roles.find((role) => !agentFor(mesh, role));
    if (unknown) throw mistake(`groups.${index}.roles`, `names ${unknown}. Add that under agents`);
    if (members.includes(name)) throw mistake(`groups.${index}.members`, `names the bridge itself. Remove ${name}`);
  }

  return {
    role: 'member',
    endpoint: config.slim_endpoint,
    name,
    secret,
    groups: config.groups.map(({ id, name, members }) => ({ id, name, members: [...new Set(members)] })),
    sessionLifetime: Math.min(config.key_ratchet_interval, MAX_SESSION_AGE_MS),
    retryInterval: config.reconnect_interval,
    maxAttempts: config.max_reconnect_attempts,
    bufferSize: config.message_buffer_size,
  };
}
