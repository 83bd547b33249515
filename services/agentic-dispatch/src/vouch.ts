import {
  type ApprovalResponse,
  CallId,
  channelPrincipal,
  deriveId,
  type Outgoing,
  ParleyError,
  type Principal,
  parseAs,
  type Signal,
  TooEarly,
} from '@parley/protocol';
import type { Delivery } from '@parley/runtime';
import { z } from 'zod';
import { decideCall, onlyCallOf } from './actions/decide-call.ts';
import { signalLoop } from './actions/signal-loop.ts';
import { type Acting, actingAs, type Dispatch } from './exchange.ts';

/** A channel learns a loop's id just before the loop's task is stored. */
const OVERTAKING_MS = 1000;

const DecisionPayload = z.object({ call_id: CallId.optional(), reason: z.string().optional() }).nullish();

/** Checks a signal that a channel sent in a user's name, and passes it on with the principal that a loop acts on. */
export async function vouchForSignal(dispatch: Dispatch, signal: Signal, delivery: Delivery): Promise<Outgoing[]> {
  const { type, loop_id, user_id, channel_type, channel_id, reason } = signal;
  if (signal.principal || !user_id) return [];
  const principal: Principal = channel_type
    ? channelPrincipal({ channel_type, channel_id: channel_id ?? '', user_id }, dispatch.org)
    : { class: 'workload', id: user_id, org: dispatch.org, chain: [] };
  const acting = actingAs(dispatch, principal, delivery);

  if (type === 'approve' || type === 'reject') return decideBySignal(acting, type, signal);
  if (type === 'feedback' || type === 'retry') {
    throw new ParleyError('invalid_message', `There is no ${type} signal here. Send it as a message instead.`);
  }
  const signal_id = deriveId('vouched', loop_id, type, user_id, signal.signal_id ?? delivery.sequence + delivery.at);
  try {
    return (await signalLoop(acting, { type, loop_id, signal_id, channel_type, channel_id, reason })).publish;
  } catch (error) {
    const isMissing = error instanceof ParleyError && error.code === 'loop_not_found';
    throw isMissing && Date.now() - Date.parse(delivery.at) < OVERTAKING_MS ? new TooEarly(error) : error;
  }
}

/** The same for a decision. It names no channel, so only a grant that holds on every channel counts. */
export async function vouchForDecision(dispatch: Dispatch, response: ApprovalResponse, delivery: Delivery) {
  if (!response.approved_by) return [];
  const principal: Principal = { class: 'human', id: response.approved_by, org: dispatch.org, chain: [] };
  return (await decideCall(actingAs(dispatch, principal, delivery), response)).publish;
}

async function decideBySignal(acting: Acting, decision: 'approve' | 'reject', signal: Signal): Promise<Outgoing[]> {
  acting.caller.require('approve');
  const { loop_id, payload } = signal;
  const given = parseAs(DecisionPayload, typeof payload === 'string' ? { reason: payload } : payload);
  const call_id = given?.call_id ?? (await onlyCallOf(acting, loop_id))?.call.call_id;
  if (!call_id) {
    throw new ParleyError('not_pending', 'The signal names no single waiting call. Give its id as payload.call_id.');
  }
  return (await decideCall(acting, { loop_id, call_id, decision, reason: given?.reason ?? signal.reason })).publish;
}
