import { agentFor, configPath, type MeshConfig, readNamedFile, readTlsFiles } from '@parley/runtime';
import type { MemberSetup, Tls } from './process-messages.ts';
import { mistakeIn, type SlimSettings } from './settings.ts';
import { slimNameOf } from './slim-identity.ts';

/** In a session older than an hour the SDK can no longer invite, and a member that it removes goes on reading. */
const MAX_SESSION_AGE_MS = 50 * 60_000;

/** The part of a member's setup that does not change with the policy. It throws for mistakes that span sections. */
export function memberSetup(config: SlimSettings, mesh: MeshConfig): Omit<MemberSetup, 'identity' | 'groups'> {
  const name = slimNameOf(config, mesh);
  for (const [index, { roles, members }] of config.groups.entries()) {
    const unknown = roles.find((role) => !agentFor(mesh, role));
    if (unknown) throw mistakeIn(mesh, `groups.${index}.roles`, `names ${unknown}. Add that under agents`);
    if (members.includes(name))
      throw mistakeIn(mesh, `groups.${index}.members`, `names the bridge itself. Remove ${name}`);
  }
  const { node_token_file } = config;
  if (node_token_file) readNamedFile(mesh, 'slim_bridge.node_token_file', node_token_file);
  // A moderator that is not under contract may be slow to invite the bridge back.
  const isGuest = config.groups.some(({ allow_unsigned, members }) => allow_unsigned && members.length === 0);

  return {
    role: 'member',
    endpoint: config.slim_endpoint,
    tls: readTls(config, 'tls', mesh),
    tokenFile: node_token_file && configPath(mesh, node_token_file),
    name,
    sessionLifetime: Math.min(config.key_ratchet_interval, MAX_SESSION_AGE_MS),
    retryInterval: config.reconnect_interval,
    maxAttempts: config.max_reconnect_attempts,
    bufferSize: config.message_buffer_size,
    maxMemory: (config.max_sdk_memory_mb ?? (isGuest ? 512 : 160)) * 2 ** 20,
  };
}

export function readTls(config: SlimSettings, section: 'tls' | 'node_tls', mesh: MeshConfig): Tls | undefined {
  const files = config[section];
  return files && readTlsFiles(mesh, `slim_bridge.${section}`, files);
}
