import { Id, slimNameOf } from '@parley/protocol';
import { configError, type MeshConfig, setting, TlsFiles } from '@parley/runtime';
import type { z } from 'zod';

const { choice, classification, count, duration, flag, list, section, slimName, text, url, variableName } = setting;

const MIB = 2 ** 20;

const GroupId = text.pipe(Id);

export const Group = section({
  id: GroupId,
  name: slimName.optional(),
  allow_unsigned: flag.default(false),
  moderator: flag.optional(),
  /** Whom the bridge invites. With none, it waits to be invited. */
  members: list(slimName).default([]),
  roles: list(text).default(['general']),
  models: list(text).default([]),
  tools: list(text).default([]),
  /** An unsigned answer that draws on anything above this waits for a person. */
  classification_ceiling: setting.explicit(classification.default('internal')),
}).transform(({ moderator, name: given, ...group }, context) => {
  const refuse = setting.refuser(context);
  const name = given ?? slimNameOf(group.id);
  if (!given && group.id.includes('/')) {
    refuse('id', 'holds a /, so it cannot end a SLIM name. List the group under groups, with a name of its own');
  }
  if (moderator && group.members.length === 0) {
    refuse('members', 'is needed to moderate, because a SLIM group is joined by invitation only. List whom to invite');
  }
  if (moderator === false && group.members.length > 0) {
    refuse('moderator', 'cannot be false with members, because only a moderator invites. Remove one of them');
  }
  return { ...group, name };
});
export type Group = z.infer<typeof Group>;

const Tls = TlsFiles.refine(
  ({ cert_file, key_file }) => !cert_file === !key_file,
  'needs cert_file and key_file together',
);

export const SlimSettings = section({
  ...setting.consumerSettings,
  slim_endpoint: url(['http', 'https', 'ws', 'wss'], 'http://127.0.0.1:46357').default('http://127.0.0.1:46357'),
  /** The bridge's side of the connection to the node. */
  tls: Tls.optional(),
  node_token_file: text.optional(),
  host_node: flag.default(false),
  /** The hosted node's side. With `ca_file`, it admits only clients with a certificate from there. */
  node_tls: Tls.optional(),
  /** Unset, it is `{org.id}/parley/bridge`. */
  name: slimName.optional(),
  identity_provider: choice('local', 'jwt').optional(),
  shared_secret_env: variableName.optional(),
  shared_secret_file: text.optional(),
  groups: list(Group).default([]),
  /** Groups with every setting at its default. */
  group_ids: list(GroupId.transform((id): unknown => ({ id })).pipe(Group)).default([]),
  key_ratchet_interval: duration.refine((ms) => ms >= 1000, 'must be at least 1s').prefault('1h'),
  /** Between attempts to reach the node, and between rounds of invitations. */
  reconnect_interval: duration.prefault('5s'),
  /** After this many in a row the SDK's process is replaced, and the count starts again. */
  max_reconnect_attempts: count.default(10),
  /** Messages received and not yet stored. At this many, reading pauses. */
  message_buffer_size: count.default(1000),
  max_sdk_memory_mb: count.optional(),
  // Over gRPC, a message near 4 MB is lost, and so is everything that its sender says after it.
  max_message_bytes: count
    .refine((bytes) => bytes >= 4096 && bytes <= 3 * MIB, `must be between 4096 and ${3 * MIB}`)
    .default(MIB),
}).transform(({ group_ids, ...settings }, context) => {
  const refuse = setting.refuser(context);
  const { host_node, node_tls, tls } = settings;
  const isSecure = /^(https|wss):/i.test(settings.slim_endpoint);
  if (host_node && isSecure && !node_tls?.cert_file) {
    refuse(
      ['slim_endpoint'],
      'must be http or ws with host_node, unless node_tls gives the node a certificate. Change one',
    );
  }
  if (node_tls && !host_node) refuse(['node_tls'], 'is for a hosted node. Set host_node, or remove it');
  if ((tls || node_tls) && !isSecure) refuse(['slim_endpoint'], 'must be https or wss to use TLS. Change it');
  if (host_node && settings.node_token_file)
    refuse(['node_token_file'], 'is for a node that someone else runs. Remove it');
  const hasSecret = Boolean(settings.shared_secret_env ?? settings.shared_secret_file);
  if (settings.identity_provider === 'jwt' && hasSecret) {
    refuse(['identity_provider'], 'cannot be jwt with a shared secret. Remove one of them');
  }

  const groups: Group[] = [];
  const add = (group: Group, path: PropertyKey[]) => {
    const shared = (['id', 'name'] as const).find((key) => groups.some((other) => other[key] === group[key]));
    if (shared) refuse(path, `repeats the ${shared} ${group[shared]}. Give each group its own`);
    groups.push(group);
  };
  for (const [index, group] of settings.groups.entries()) add(group, ['groups', index]);
  for (const [index, group] of group_ids.entries()) {
    if (!groups.some(({ id }) => id === group.id)) add(group, ['group_ids', index]);
  }
  const identity_provider = settings.identity_provider ?? (hasSecret || groups.length ? 'local' : 'jwt');
  return { ...settings, identity_provider, groups };
});
export type SlimSettings = z.infer<typeof SlimSettings>;

/** A mistake in this section that shows only beside the rest of the configuration, or on this machine. */
export const mistakeIn = (mesh: MeshConfig, key: string, problem: string) =>
  configError(mesh, `slim_bridge.${key}`, problem);
