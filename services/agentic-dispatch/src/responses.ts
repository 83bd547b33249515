import { auditOf } from '@parley/access';
import {
  decodeId,
  deriveId,
  encodeId,
  finalEventId,
  type LoopCompleted,
  type LoopFailed,
  type Outgoing,
  type ParleyError,
  REFUSAL_PREFIX,
  ReplyRoute,
  replyIdOf,
  routeOf,
  Signal,
  subjects,
  type UserResponse,
  validFields,
} from '@parley/protocol';
import type { Delivery } from '@parley/runtime';
import type { Exchange } from './exchange.ts';

export type Reply = Pick<
  UserResponse,
  'type' | 'content' | 'code' | 'in_reply_to' | 'task_id' | 'final' | 'data' | 'actions'
>;

export const errorReply = ({ code, message }: ParleyError): Reply => ({
  type: 'error',
  code,
  content: message,
  final: true,
});

/** The response to a route, or nothing for work that came from no channel. */
export function respond(route: ReplyRoute, response_id: string, timestamp: string, reply: Reply): Outgoing[] {
  const { channel_type, channel_id } = route;
  if (!channel_type || !channel_id) return [];
  return [
    subjects.userResponse.message({ response_id, ...routeOf(route), channel_type, channel_id, ...reply, timestamp }),
  ];
}

/** The one reply that dispatch itself gives to a message. */
export function replyTo({ message, rawSubject, turnId }: Exchange, timestamp: string, reply: Reply): Outgoing[] {
  return respond({ ...message, raw_subject: rawSubject }, replyIdOf(turnId), timestamp, reply);
}

export async function storedReply(exchange: Exchange): Promise<UserResponse | undefined> {
  // A reply's id depends on the turn alone, so an empty one finds it.
  const [reply] = replyTo(exchange, exchange.at, { type: 'text', content: '' });
  return reply && exchange.bus.stored(subjects.userResponse, reply);
}

/** A loop's one final answer. A sub-task answers to its parent instead. */
export function finalResponse(event: LoopCompleted | LoopFailed, { at }: Delivery): Outgoing[] {
  if (event.parent_call_id) return [];
  const reply = { ...describeEnd(event), in_reply_to: event.loop_id, task_id: event.task_id, final: true };
  return respond(event, `terminal-user-response:${finalEventId(event)}`, at, reply);
}

function describeEnd(event: LoopCompleted | LoopFailed): Reply {
  switch (event.outcome) {
    case 'success':
      return { type: 'result', content: event.result };
    case 'cancelled':
      return { type: 'error', code: 'cancelled', content: `Loop ${event.loop_id} was cancelled.` };
    case 'failed':
      return { type: 'error', code: event.code ?? event.reason, content: event.error };
  }
}

/** The channel that a user message's subject names. Unlike the payload, the subject is under NATS permissions. */
export function channelOf(subject: string): ReplyRoute {
  const [type = '', ...rest] = subject.slice(subjects.userMessage.prefix.length + 1).split('.');
  const tail = rest.join('.');
  const channel_id = decodeId(tail);
  const channel = { channel_type: decodeId(type), channel_id, raw_subject: encodeId(channel_id) !== tail || undefined };
  return validFields(ReplyRoute, channel);
}

/** Tells a channel that its message was set aside, with as much of the message's address as can be read. */
export function refusal(error: ParleyError, payload: unknown, { subject, at }: Delivery): Outgoing[] {
  const { user_id, thread_id, message_id } = validFields(ReplyRoute, payload);
  const route = { ...channelOf(subject), user_id, thread_id, message_id };
  return respond(route, REFUSAL_PREFIX + deriveId(subject, at, message_id, error.message), at, errorReply(error));
}

/** Tells the channel that a refused signal or decision names, if it names one. It answers no message. */
export function signalRefusal(error: ParleyError, payload: unknown, { subject, sequence, at }: Delivery): Outgoing[] {
  const { channel_type, channel_id, user_id, loop_id } = validFields(Signal, payload);
  const reply = { ...errorReply(error), in_reply_to: loop_id };
  const id = deriveId('refusal', subject, sequence, at);
  const by = subject.startsWith(subjects.approvalResponse.prefix) ? 'approval' : 'signal';
  return [...auditOf(error, by, id), ...respond({ channel_type, channel_id, user_id }, id, at, reply)];
}
