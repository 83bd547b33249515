import { isUtf8 } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import {
  isObject,
  ParleyError,
  parseAs,
  parseJson,
  ReplyRoute,
  refuseLarger,
  SLIM_CHANNEL,
  TaskMessage,
  tryParse,
  UserMessage,
  validFields,
} from '@parley/protocol';
import { agentFor, agentWith, type MeshConfig } from '@parley/runtime';
import { PartnerChat, PartnerTask } from './partner-messages.ts';
import type { Received } from './process-messages.ts';
import type { Group } from './settings.ts';

/** Where the answer to a message goes. */
export type Address = ReplyRoute & { channel_type: string; channel_id: string; task_id?: string };

export type Reading =
  | { is: 'task'; task: TaskMessage }
  | { is: 'chat'; message: UserMessage }
  | { is: 'answer' }
  | { is: 'refused'; error: ParleyError; address: Address };

export interface Rules {
  maxBytes: number;
  mesh: MeshConfig;
}

/** Decides what a message from a group means. */
export function readMessage(received: Received, group: Group, { maxBytes, mesh }: Rules, at: string): Reading {
  const { sender, body } = received;
  const text = new TextDecoder().decode(body);
  const object = objectIn(text);
  // Not even a faulty answer is answered, or two bridges would never stop.
  if (object?.type === 'response' || object?.type === 'task_result') return { is: 'answer' };

  try {
    if (!group.allow_unsigned) throw new ParleyError('unsigned_message', 'This group takes no unsigned messages.');
    refuseLarger(body.length, maxBytes);
    if (!isUtf8(body)) throw new ParleyError('invalid_message', 'The message is not UTF-8. Send JSON or plain text.');
    const value = object ? parseJson(text) : { content: text };
    return object?.type === 'task'
      ? { is: 'task', task: toTask(parseAs(PartnerTask, value), group, sender, mesh) }
      : { is: 'chat', message: toUserMessage(parseAs(PartnerChat, value), group, sender, at) };
  } catch (error) {
    if (!(error instanceof ParleyError)) throw error;
    return { is: 'refused', error, address: addressOfRefused(object, group, sender) };
  }
}

/** Unchecked. It is read before the limits apply, so that a refusal can say which message it is about. */
function objectIn(text: string): Record<string, unknown> | undefined {
  const value = tryParse(text);
  return isObject(value) ? value : undefined;
}

function addressOfRefused(object: Record<string, unknown> | undefined, group: Group, sender: string): Address {
  const { user_id, message_id, thread_id } = validFields(ReplyRoute, { ...object, user_id: sender });
  const ids =
    object?.type === 'task' ? { task_id: validFields(PartnerTask, object).task_id } : { message_id, thread_id };
  return { channel_type: SLIM_CHANNEL, channel_id: group.id, user_id, ...ids };
}

/** What the bridge, and never the partner, says about a message. */
function origin(group: Group, sender: string) {
  return {
    route: {
      channel_type: SLIM_CHANNEL,
      channel_id: group.id,
      user_id: sender,
      allowed_tools: group.tools,
      ceiling: group.classification_ceiling,
    },
    metadata: { slim_group_id: group.id, slim_sender_did: sender },
  };
}

/** Where none of the group's agents says what it can do, capabilities have nothing to choose by. */
function roleFor({ role, target_capabilities: wanted = [] }: PartnerTask, { roles }: Group, mesh: MeshConfig): string {
  if (role) return role;
  const agents = roles.map((each) => agentFor(mesh, each));
  const canChoose = wanted.length > 0 && agents.some((agent) => agent?.skills.length || agent?.capabilities.length);
  if (!canChoose) return roles.includes('general') ? 'general' : (roles[0] ?? 'general');
  const capable = agentWith(mesh, roles, wanted);
  if (capable) return capable;
  throw new ParleyError(
    'unknown_role',
    'No agent of this group has all of those capabilities. Ask for fewer, or name a role.',
  );
}

function toTask(task: PartnerTask, group: Group, sender: string, mesh: MeshConfig): TaskMessage {
  const { roles, models } = group;
  const role = roleFor(task, group, mesh);
  if (!roles.includes(role)) {
    const remedy = roles.length ? `Use one of: ${roles.join(', ')}` : 'It takes no tasks';
    throw new ParleyError('permission_denied', `This group may not ask for that role. ${remedy}.`);
  }

  const { route, metadata } = origin(group, sender);
  // A task's own `context` becomes a system message, which is no place for a partner's words.
  const hasContext = Object.keys(task.context ?? {}).length > 0;
  const context = hasContext ? `\n\nContext from the requester (JSON):\n${JSON.stringify(task.context)}` : '';
  return parseAs(TaskMessage, {
    ...route,
    task_id: task.task_id,
    role,
    model: task.model && models.includes(task.model) ? task.model : 'default',
    prompt: task.prompt + context,
    metadata: {
      ...metadata,
      slim_requesting_agent_did: task.requesting_agent_did,
      slim_target_capabilities: task.target_capabilities,
      slim_priority: task.priority,
      slim_deadline: task.deadline,
    },
  });
}

function toUserMessage(chat: PartnerChat, group: Group, sender: string, timestamp: string): UserMessage {
  const { route, metadata } = origin(group, sender);
  const theirs = Object.entries(chat.metadata ?? {})
    .filter(([key]) => !/^slim_/i.test(key))
    .map(([key, value]) => [key, typeof value === 'string' ? value : JSON.stringify(value)]);
  return parseAs(UserMessage, {
    ...route,
    message_id: chat.message_id ?? randomUUID(),
    thread_id: chat.thread_id,
    content: chat.content,
    attachments: chat.attachments?.map(({ data, ...attachment }) => ({ ...attachment, content: data })),
    metadata: {
      ...Object.fromEntries(theirs),
      ...metadata,
      ...(chat.reply_to && { slim_reply_to: chat.reply_to }),
      ...(chat.thread_id && { slim_thread_id: chat.thread_id }),
    },
    timestamp,
  });
}
