// Dispatch is itself the channel of both HTTP APIs: it writes their users' messages, and reads the responses.
import {
  asText,
  classOf,
  deriveId,
  HTTP_CHANNEL,
  isObject,
  optional,
  type Principal,
  parseAs,
  UserMessage,
  type UserResponse,
} from '@parley/protocol';
import { setting } from '@parley/runtime';
import { z } from 'zod';
import { findCall } from '../actions/waiting-calls.ts';
import type { Acting } from '../exchange.ts';

const Labelled = z.object({ classification: optional(setting.classification) });

/** Conversations and answers go by `user_id`, so a workload's or a delegate's must never be a person's. */
function speakerOf(principal: Principal): string {
  const kind = classOf(principal);
  if (kind === 'human') return principal.id;
  return deriveId(kind, kind === 'agent' ? principal.proof?.tokens.at(-1) : principal.id);
}

export function toMessage(body: Record<string, unknown>, principal: Principal): UserMessage {
  const user = speakerOf(principal);
  const message_id = body.message_id || crypto.randomUUID();
  // On the bus an unknown label is passed over, and here that would let the data count as public.
  parseAs(Labelled, body);
  return parseAs(UserMessage, {
    ...body,
    message_id,
    user_id: user,
    principal,
    // Another type would lend the caller that channel's grants, and put the answer in its rooms.
    channel_type: HTTP_CHANNEL,
    channel_id: body.channel_id || `http-${deriveId(user, asText(message_id))}`,
    timestamp: new Date().toISOString(),
  });
}

/** A message that is sent again gets its earlier responses again, prompts that have been answered among them. */
export async function isStale({ loops }: Acting, { type, data }: UserResponse): Promise<boolean> {
  if (type !== 'prompt' || !isObject(data)) return false;
  return !(await findCall({ loops, at: new Date().toISOString() }, asText(data.call_id)));
}
