import { type Authority, type Outgoing, ParleyError, type Sent, type ToolResult } from '@parley/protocol';
import { resultOf } from '@parley/runtime';
import type { Partner } from '../policy/policy.ts';
import { breakerOf } from '../state/breaker.ts';
import type { Context } from './context.ts';
import { audit } from './entries.ts';

/** A local call to a partner, whether or not its request was sent. */
export type Call = Authority & Pick<Sent, 'id' | 'call'>;

export interface Failure {
  code?: string;
  /** What happened, and what to do, for the model or the person that called. */
  words: string;
}

export const loopEnded = () => new ParleyError('cancelled', 'The loop that made it has ended.');

/** Every outcome of a call makes the same message id, so the caller gets one. */
export function endCall({ id, call, loop_id, approved_by, fields }: Call, outcome: Partial<ToolResult>): Outgoing[] {
  const metadata = { exchange_id: id, fields, ...outcome.metadata };
  return call ? [resultOf({ ...call, loop_id, approved_by }, { ...outcome, metadata })] : [];
}

/** After these, the operators have something to look up. */
const NEEDS_ID = ['operation_failed', 'partner_timeout'];

export function failCall(call: Call, { code, words }: Failure): Outgoing[] {
  const error_kind = code === 'partner_timeout' ? 'timeout' : 'external';
  const reference = NEEDS_ID.includes(code ?? '') ? ` The exchange's id is ${call.id}.` : '';
  return endCall(call, { error: `${words} [${code}]${reference}`, error_kind, metadata: { code } });
}

/** Ends a call with the partner's fallback, marked as one, or else with the failure. */
export function fallBack(call: Call, partner: Partner | undefined, failure: Failure): Outgoing[] {
  const data = partner?.calls.get(call.operation ?? '')?.fallback;
  if (!data) return failCall(call, failure);
  const { code, words } = failure;
  const note = `This is a local stand-in, and not the partner's answer. Say so when you use it. ${words}`;
  const content = JSON.stringify({ fallback: true, code, note, data });
  return [audit('call.fallback', call, { code }), ...endCall(call, { content, metadata: { fallback: true, code } })];
}

/** Ends a call that the partner did not serve, and counts that against its breaker. */
export async function partnerFailed({ directory }: Context, request: Sent, failure: Failure): Promise<Outgoing[]> {
  const partner = (await directory.current()).byDid.get(request.did);
  const opened = partner && (await breakerOf(directory, partner, request.operation ?? '').fail(request.id));
  return [...(opened ? [audit('breaker.opened', request)] : []), ...fallBack(request, partner, failure)];
}
