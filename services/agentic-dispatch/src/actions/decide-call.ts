import { Denial } from '@parley/access';
import {
  type ApprovalResponse,
  CheckedDecision,
  type Outgoing,
  ParleyError,
  parseAs,
  subjects,
} from '@parley/protocol';
import { checkArguments } from '@parley/runtime';
import type { Acting } from '../exchange.ts';
import { requireStanding } from '../require-standing.ts';
import { inert } from '../text/inert.ts';
import { callsOf, findCall, type Waiting } from './waiting-calls.ts';

export type Verdict = Pick<ApprovalResponse, 'decision' | 'modified_arguments' | 'reason'>;
type Request = Verdict & Pick<ApprovalResponse, 'loop_id' | 'call_id' | 'execution_id'>;

const MAX_REASON = 2000;
const DONE = { approve: 'Approved', reject: 'Rejected', modify: 'Approved with new arguments:' };

/** Checks a decision on one exact call, and makes the message that the call's loop will act on. */
export async function decideCall(acting: Acting, request: Request): Promise<{ message: string; publish: Outgoing[] }> {
  const { loop_id, call_id, execution_id = call_id, decision, modified_arguments, reason } = request;
  const { caller, loops, at, repeat } = acting;
  caller.require('approve');
  await requireStanding(acting);
  if (acting.needsStepUp) requireFreshLogin(acting, loop_id);
  const response = parseAs(CheckedDecision, {
    loop_id,
    call_id,
    execution_id,
    decision,
    modified_arguments,
    reason: reason?.slice(0, MAX_REASON),
    approved_by: caller.principal.id,
    decided_at: at,
    principal: caller.principal,
  });
  const outgoing = subjects.agentDecision.message(response);
  const message = `${DONE[decision]} call ${call_id}.`;

  const waiting = await findCall(acting, call_id);
  if (waiting?.loop.id !== loop_id || execution_id !== call_id) {
    // After a crash, it may be this very decision that ended the wait.
    if (JSON.stringify(await loops.decisionOn(call_id)) === JSON.stringify(response)) return { message, publish: [] };
    throw notPending(call_id);
  }
  // Call ids can be guessed, and a decision that came too early must not come good by being delivered again.
  if (repeat && Date.parse(waiting.call.requested_at) > Date.parse(at)) throw notPending(call_id);
  const fault = modified_arguments && checkArguments(waiting.call.parameters ?? {}, modified_arguments);
  if (fault) {
    const problem = `The new arguments are not valid: ${inert(fault)}. The call still waits; correct them and try again.`;
    throw new ParleyError('invalid_message', problem);
  }
  return { message, publish: [outgoing] };
}

function requireFreshLogin({ caller: { principal }, at }: Acting, loop_id: string): void {
  if (Date.parse(principal.proof?.stepped_up_until ?? '') > Date.parse(at)) return;
  const remedy = 'Run parley login --step-up, and decide over the HTTP API with that token';
  const attempt = { actor: principal, needs: 'step_up', loop_id };
  throw new Denial(attempt, `This needs a fresh login. ${remedy}.`, 'step_up_required');
}

export const notPending = (callId: string) =>
  new ParleyError(
    'not_pending',
    `No call ${inert(callId, 300)} is waiting. It may have been decided or have expired; see /approvals.`,
  );

/**
 * The call that a decision without a call id stands for, if it can mean no other: the only one that its loop has ever
 * asked about, and asked about before the decision was made.
 */
export function onlyCall(candidates: Waiting[], at: string): Waiting | undefined {
  const [only, ...others] = candidates;
  if (!only || others.length || only.loop.approvals_asked !== 1) return undefined;
  return Date.parse(only.call.requested_at) < Date.parse(at) ? only : undefined;
}

export async function onlyCallOf(acting: Acting, loopId: string): Promise<Waiting | undefined> {
  return onlyCall(await callsOf(acting, await acting.loops.find(loopId)), acting.at);
}
