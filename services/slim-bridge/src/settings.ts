import { Id } from '@parley/protocol';
import { setting } from '@parley/runtime';
import type { z } from 'zod';

const { choice, count, duration, flag, list, section, text, url, variableName } = setting;

const MIB = 2 ** 20;

/** The SDK trims each part of a name, so names are compared trimmed. */
const partsOf = (name: string) => name.split('/').map((part) => part.trim());

export const SlimName = text
  .refine(
    (name) => partsOf(name).length === 3 && partsOf(name).every(Boolean),
    'must be a SLIM name of three parts, like acme/sales/agent',
  )
  .transform((name) => partsOf(name).join('/'));

const GroupId = text.pipe(Id);

const Group = section({
  id: GroupId,
  name: SlimName.optional(),
  allow_unsigned: flag.default(false),
  moderator: flag.optional(),
  /** Whom the bridge invites. With none, it waits to be invited. */
  members: list(SlimName).default([]),
  roles: list(text).default(['general']),
  models: list(text).default([]),
  tools: list(text).default([]),
}).transform(({ moderator, name: given, ...group }, context) => {
  const refuse = (key: string, message: string) => context.addIssue({ code: 'custom', path: [key], message });
  const name = given ?? `agntcy/group/${group.id}`;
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

export const SlimSettings = section({
  ...setting.consumerSettings,
  slim_endpoint: url(['http', 'https', 'ws', 'wss'], 'http://127.0.0.1:46357').default('http://127.0.0.1:46357'),
  host_node: flag.default(false),
  /** Unset, it is `{org.id}/parley/bridge`. */
  name: SlimName.optional(),
  identity_provider: choice('local').default('local'),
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
  // Over gRPC, a message near 4 MB is lost, and so is everything that its sender says after it.
  max_message_bytes: count
    .refine((bytes) => bytes >= 4096 && bytes <= 3 * MIB, `must be between 4096 and ${3 * MIB}`)
    .default(MIB),
}).transform(({ group_ids, ...settings }, context) => {
  const refuse = (path: PropertyKey[], message: string) => context.addIssue({ code: 'custom', path, message });
  if (settings.host_node && /^(https|wss):/i.test(settings.slim_endpoint)) {
    refuse(['slim_endpoint'], 'must be http or ws with host_node, because the hosted node has no TLS. Change one');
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
  return { ...settings, groups };
});
export type SlimSettings = z.infer<typeof SlimSettings>;
