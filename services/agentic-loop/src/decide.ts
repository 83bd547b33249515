import { type AgentResponse, type ChatMessage, ParleyError, requestIdOf } from '@parley/protocol';
import type { Decision } from '@parley/runtime';
import { isFinished, type Loop } from './loop.ts';
import { createdEvent, owed } from './owed.ts';

/** `at` is when the causing message was stored. */
export type LoopEvent = { at: string } & (
  | { type: 'started'; history: ChatMessage[] }
  | { type: 'answered'; response: AgentResponse }
  | { type: 'cancelled'; by: string }
  | { type: 'failed'; code: string; error: string }
);

/** Stores a new loop, after the event that it meets at once if there is one. A repeated task changes nothing. */
export function create(existing: Loop | undefined, fresh: Loop, event?: LoopEvent): Decision<Loop> {
  if (existing && existing.task_id !== fresh.task_id) {
    throw new ParleyError('loop_id_taken', `The loop ${fresh.id} belongs to another task. Set continues to follow it.`);
  }
  const changed = event && advance(existing ?? fresh, event);
  const loop = changed ?? existing ?? fresh;
  return { state: existing ? changed : loop, publish: [createdEvent(loop, existing !== undefined), ...owed(loop)] };
}

/**
 * The state machine. An event that does not apply changes nothing, and yields what the loop owes as it stands: that is
 * how a redelivery makes up for a crash between the write and the publish.
 */
export function decide(loop: Loop | undefined, event: LoopEvent): Decision<Loop> {
  if (!loop) return { publish: [] };
  const state = advance(loop, event);
  return { state, publish: owed(state ?? loop) };
}

/** Asks an unfinished loop to wake `follower` when it ends. */
export function follow(loop: Loop | undefined, follower: string): Decision<Loop> {
  if (!loop || isFinished(loop) || loop.followers.includes(follower)) return { publish: [] };
  return { state: { ...loop, followers: [...loop.followers, follower] }, publish: [] };
}

function advance(loop: Loop, event: LoopEvent): Loop | undefined {
  if (isFinished(loop)) return undefined;
  const { at } = event;
  switch (event.type) {
    case 'started':
      if (loop.state !== 'pending') return undefined;
      return { ...loop, state: 'exploring', history: [...event.history, ...loop.history], step: 1 };
    case 'answered':
      if (loop.step === 0 || event.response.request_id !== requestIdOf(loop.id, loop.step)) return undefined;
      return takeAnswer(loop, event.response, at);
    case 'cancelled':
      return {
        ...loop,
        state: 'cancelled',
        outcome: 'cancelled',
        cancelled_by: event.by,
        cancelled_at: at,
        completed_at: at,
      };
    case 'failed':
      return fail(loop, event.code, event.error, at);
  }
}

function takeAnswer(before: Loop, response: AgentResponse, at: string): Loop {
  const loop = {
    ...before,
    tokens_in: before.tokens_in + (response.token_usage?.prompt_tokens ?? 0),
    tokens_out: before.tokens_out + (response.token_usage?.completion_tokens ?? 0),
  };
  if (response.status === 'error') {
    return fail(loop, response.code ?? 'model_error', response.error ?? 'The model call failed.', at);
  }
  const result = response.message?.content;
  if (!result) return fail(loop, 'model_error', 'The model answered with no text. Send the message again.', at);
  const turn = [...loop.turn, { role: 'assistant' as const, content: result }];
  return { ...loop, turn, state: 'complete', outcome: 'success', result, completed_at: at };
}

function fail(loop: Loop, code: string, error: string, at: string): Loop {
  return { ...loop, state: 'failed', outcome: 'failed', code, error, completed_at: at };
}
