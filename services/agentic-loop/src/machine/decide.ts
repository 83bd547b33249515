import {
  type AgentResponse,
  type CheckedDecision,
  hasPassed,
  highest,
  ParleyError,
  subjects,
  type ToolResult,
} from '@parley/protocol';
import type { Decision } from '@parley/runtime';
import { expireCalls, takeDecision, takeResult } from './calls.ts';
import type { Conversation } from './conversation.ts';
import { cancel, fail } from './finish.ts';
import { classificationOf, isFinished, type Loop, type Moment } from './loop.ts';
import { holdsPartnerData, masked } from './mask.ts';
import { createdEvent, owed } from './owed.ts';
import { lastRecords } from './owed-at-end.ts';
import { proceed } from './proceed.ts';
import { takeAnswer } from './take-answer.ts';

type PauseEvent = { type: 'pause' | 'resume'; by: string; sequence: number };

export type LoopEvent =
  | { type: 'started'; conversation: Conversation }
  | { type: 'answered'; response: AgentResponse }
  | { type: 'result'; result: ToolResult }
  | { type: 'decision'; decision: CheckedDecision }
  | PauseEvent
  | { type: 'cancel'; by: string }
  | { type: 'failed'; code: string; error: string }
  | { type: 'tick' };

/** Stores a new loop, after the event that it meets at once. A repeated task changes nothing. */
export function create(existing: Loop | undefined, fresh: Loop, event: LoopEvent, moment: Moment): Decision<Loop> {
  if (existing && existing.task_id !== fresh.task_id) {
    throw new ParleyError('loop_id_taken', `The loop ${fresh.id} belongs to another task. Set continues to follow it.`);
  }
  if (existing) {
    const { state, publish } = decide(existing, event, moment);
    return { state, publish: [{ ...createdEvent(existing), repeat: true }, ...publish] };
  }
  const state = proceed(take(fresh, event, moment) ?? fresh, moment);
  return { state, publish: [createdEvent(state), ...owed(state)] };
}

/**
 * The state machine. A change publishes what the loop newly owes. An event that does not apply changes nothing and
 * yields all that the loop owes: that is how a redelivery makes up for a crash between the write and the publish.
 */
export function decide(loop: Loop | undefined, event: LoopEvent, moment: Moment): Decision<Loop> {
  if (!loop) return { publish: [] };
  // Deadlines come first, so that a late message has the same effect whether or not the timer beat it here.
  const expired = expire(loop, moment);
  const changed = take(expired ?? loop, event, moment) ?? expired;
  if (!changed) return { publish: owed(loop) };

  const state = proceed(masked(changed), moment);
  const before = new Set(owed(loop).map(({ id }) => id));
  return { state, publish: owed(state).filter(({ id }) => !before.has(id)) };
}

/** Asks an unfinished loop to wake `follower` when it ends. One that holds a partner's data notes where that goes. */
export function follow(loop: Loop | undefined, follower: string): Decision<Loop> {
  if (!loop || (isFinished(loop) && !holdsPartnerData(loop)) || loop.followers.includes(follower))
    return { publish: [] };
  return { state: { ...loop, followers: [...loop.followers, follower] }, publish: [] };
}

/** Masks what a partner sent for a call, and passes that on to every loop that may have a copy. */
export function forget(loop: Loop | undefined, call_id: string): Decision<Loop> {
  if (!loop) return { publish: [] };
  const { forgotten = [] } = loop;
  const state = forgotten.includes(call_id) ? undefined : masked({ ...loop, forgotten: [...forgotten, call_id] });
  const onward = loop.followers.map((loop_id) => subjects.agentForget.message({ loop_id, call_id }));
  return { state, publish: [...onward, ...(isFinished(loop) ? lastRecords(state ?? loop) : [])] };
}

function expire(loop: Loop, moment: Moment): Loop | undefined {
  if (!hasPassed(loop.wake_at, moment.at)) return undefined;
  if (!hasPassed(loop.timeout_at, moment.at)) return expireCalls(loop, moment);
  return fail(loop, 'timeout', 'The agent ran out of time. Ask again, or raise its timeout.', moment.at);
}

function take(loop: Loop, event: LoopEvent, moment: Moment): Loop | undefined {
  if (isFinished(loop)) return undefined;
  const { at } = moment;
  switch (event.type) {
    case 'started':
      return takeConversation(loop, event.conversation);
    case 'answered':
      return takeAnswer(loop, event.response, moment);
    case 'result':
      return takeResult(loop, event.result, moment);
    case 'decision':
      return takeDecision(loop, event.decision, moment);
    case 'pause':
    case 'resume':
      return takePause(loop, event, at);
    case 'cancel':
      return cancel(loop, event.by, at);
    case 'failed':
      return fail(loop, event.code, event.error, at);
    case 'tick':
      return undefined;
  }
}

function takeConversation(loop: Loop, before: Conversation): Loop | undefined {
  if (loop.started) return undefined;
  return {
    ...loop,
    started: true,
    context_window: before.context_window,
    classification: highest(classificationOf(loop), before.classification),
    history: [...before.history, ...loop.history],
  };
}

function takePause(loop: Loop, { type, by, sequence }: PauseEvent, at: string): Loop | undefined {
  const last = loop.last_signal;
  const isOutdated = last && (at < last.at || (at === last.at && sequence <= last.sequence));
  if (isOutdated) return undefined;
  return { ...loop, last_signal: { at, sequence }, pause_requested_by: type === 'pause' ? by : undefined };
}
