import { randomUUID } from 'node:crypto';
import { type ErrorCode, type Outgoing, type ParleyError, subjects, type UserResponse } from '@parley/protocol';
import type { PartnerAnswer } from './partner-messages.ts';
import type { Address } from './read-message.ts';

/** Starts the id of an error that the bridge wrote, whose words were chosen for a partner. */
const REFUSAL = 'slim-refusal:';

/** Every other error is worded for an operator, and may name endpoints, settings or what a provider said. */
const PUBLIC_WORDS = new Map<string, string>([
  ['cancelled', 'The work was cancelled.'],
  ['unknown_command', 'There is no such command. Send /help for the list.'],
  ['loop_not_found', 'You have no such loop.'],
  ['permission_denied', 'That is not permitted.'],
  ['above_ceiling', 'The answer draws on data that this group may not have. Ask for less.'],
  ['message_too_large', 'The message is too large. Send less.'],
  ['model_timeout', 'The agent took too long. Send the request again under a new id.'],
] satisfies [ErrorCode, string][]);
const OTHERWISE = 'The request could not be completed. Send it again under a new id, or give the operator this code.';

/** An error for a partner. It goes through the stream like any answer, and so is retried like one. */
export function refusal({ code, message }: ParleyError, address: Address, timestamp: string): Outgoing {
  const reply = { type: 'error' as const, code, content: message, final: true, timestamp };
  return subjects.userResponse.message({ ...address, response_id: REFUSAL + randomUUID(), ...reply });
}

/** A final response, as the group sees it. */
export function writeAnswer(response: UserResponse, at: string): PartnerAnswer {
  const { task_id, message_id, user_id: recipient, thread_id } = response;
  const heading =
    task_id && !message_id
      ? ({ type: 'task_result', in_reply_to: task_id } as const)
      : ({ type: 'response', in_reply_to: message_id ?? '' } as const);
  const completed_at = heading.type === 'task_result' ? (response.timestamp ?? at) : undefined;
  const metadata = { recipient, thread_id, completed_at };
  if (response.type !== 'error') return { ...heading, status: 'success', content: response.content, metadata };

  const code = response.code && /^\w{1,64}$/.test(response.code) ? response.code : 'internal';
  const error = response.response_id.startsWith(REFUSAL) ? response.content : (PUBLIC_WORDS.get(code) ?? OTHERWISE);
  return { ...heading, status: 'error', content: '', error, code, metadata };
}
