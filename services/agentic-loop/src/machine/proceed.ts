import {
  after,
  between,
  type ChatMessage,
  delegatedUntil,
  earliest,
  givesUpAt,
  hasPassed,
  type LoopState,
  type PendingApproval,
  pendingApprovalOf,
  revokedError,
} from '@parley/protocol';
import { startCalls, toolOf } from './calls.ts';
import { planCompaction } from './compact-history.ts';
import { conclude } from './conclude.ts';
import { fail } from './finish.ts';
import { isFinished, type Loop, type Moment } from './loop.ts';

/** Takes the loop as far as it can go without another message, and works out how it then stands. */
export function proceed(loop: Loop, moment: Moment): Loop {
  if (isFinished(loop)) return loop;
  const stopped = withoutAuthority(loop, moment);
  if (stopped) return stopped;
  const isFree = loop.started && !loop.pause_requested_by && !loop.request;
  const next = isFree ? nextStep(loop, moment) : loop;
  return isFinished(next) ? next : settle(next, moment);
}

function withoutAuthority(loop: Loop, { revoked, at }: Moment): Loop | undefined {
  const link = revoked?.(loop);
  if (link) return fail(loop, 'revoked', revokedError(link).message, at);
  if (!hasPassed(delegatedUntil(loop), at)) return undefined;
  return fail(loop, 'delegation_expired', 'The delegated token ran out. Ask again with a new one.', at);
}

function nextStep(loop: Loop, moment: Moment): Loop {
  const { at, rules } = moment;
  const last = loop.turn.at(-1);
  if (last?.role === 'assistant' && !last.tool_calls) {
    const next = conclude(loop, last.content ?? '', moment);
    return isFinished(next) || next.calls.length ? next : nextStep(next, moment);
  }

  if (loop.calls.length && loop.iterations >= loop.max_iterations) {
    const error = `The agent used its ${loop.max_iterations} rounds of tools. Ask for less, or raise max_iterations.`;
    return fail(loop, 'max_iterations', error, at);
  }
  if (loop.calls.some(({ status }) => status === 'new')) return overBudget(loop, at) ?? startCalls(loop, moment);
  if (loop.calls.some(({ status }) => status !== 'done')) return loop;
  if (loop.calls.length) return nextStep(closeRound(loop), moment);
  return overBudget(loop, at) ?? { ...loop, step: loop.step + 1, request: { at, ...planCompaction(loop, rules) } };
}

/** Results enter the history together and in the order of their calls, however they arrived. */
function closeRound(loop: Loop): Loop {
  const results = loop.calls.map(({ id, model_id, name, result, is_error }): ChatMessage => {
    const partner_call_id = toolOf(loop, { name })?.ceiling && id;
    return { role: 'tool', tool_call_id: model_id, name, content: result, is_error, partner_call_id };
  });
  const stop = loop.calls.find(({ stop_loop }) => stop_loop);
  const ending: ChatMessage[] = stop ? [{ role: 'assistant', content: stop.result }] : [];
  return { ...loop, turn: [...loop.turn, ...results, ...ending], calls: [], iterations: loop.iterations + 1 };
}

function overBudget(loop: Loop, at: string): Loop | undefined {
  const { tokens = Number.POSITIVE_INFINITY, cost = Number.POSITIVE_INFINITY } = loop.budget;
  const spent = (code: string, limit: number) =>
    fail(loop, code, `The agent reached its ${code} of ${limit}. Ask for less, or raise it.`, at);
  if (loop.tokens_in + loop.tokens_out >= tokens) return spent('max_tokens', tokens);
  return (loop.cost ?? 0) >= cost ? spent('max_cost', cost) : undefined;
}

/** Sets the fields that follow from the rest: the state, the clock, what waits for approval, and when to look again. */
function settle(loop: Loop, { at, now, rules }: Moment): Loop {
  const state = stateOf(loop);
  const waitsForOthers = loop.calls.some(
    ({ status, budget, question }) => status === 'running' && (budget || question),
  );
  const clockRuns = (state === 'exploring' || state === 'executing') && !waitsForOthers;
  const timeout_at = clockRuns ? (loop.timeout_at ?? after(now, loop.time_left)) : undefined;
  const time_left =
    !clockRuns && loop.timeout_at ? Math.min(loop.time_left, between(at, loop.timeout_at)) : loop.time_left;

  const keepAlive = after(now, rules.keep_alive);
  const wake_at = earliest(timeout_at, delegatedUntil(loop), keepAlive, ...loop.calls.map(givesUpAt));
  const asking = pendingApprovals(loop);
  return { ...loop, state, timeout_at, time_left, wake_at, pending_approvals: asking.length ? asking : undefined };
}

function stateOf({ pause_requested_by, started, calls }: Loop): LoopState {
  if (pause_requested_by) return 'paused';
  if (!started) return 'pending';
  if (calls.some(({ status }) => status === 'asking')) return 'awaiting_approval';
  return calls.length ? 'executing' : 'exploring';
}

function pendingApprovals(loop: Loop): PendingApproval[] {
  return loop.calls
    .filter(({ status }) => status === 'asking')
    .map((call) => pendingApprovalOf(call, call.name, toolOf(loop, call)?.parameters));
}
