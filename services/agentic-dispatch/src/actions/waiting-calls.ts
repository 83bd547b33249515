import { type LoopEntity, type LoopSummary, loopIdOfCall, type PendingApproval } from '@parley/protocol';
import type { Acting, Dispatch } from '../exchange.ts';

/** A call that waits for a decision, with its loop. */
export interface Waiting {
  loop: LoopEntity;
  call: PendingApproval;
}

type Reading = Pick<Dispatch, 'loops'> & { at: string };

/** A paused loop keeps its waiting calls. */
export const mayHaveCalls = ({ state }: LoopSummary) => state === 'awaiting_approval' || state === 'paused';

/** A loop's record can be a moment behind, so a call that has expired or was just decided is left out. */
export async function callsOf({ loops, at }: Reading, loop: LoopEntity | undefined): Promise<Waiting[]> {
  if (!loop?.pending_approvals?.length) return [];
  const decided = await Promise.all(loop.pending_approvals.map(({ call_id }) => loops.decisionOn(call_id)));
  return loop.pending_approvals
    .filter((_, index) => !decided[index])
    .filter(({ expires_at }) => !expires_at || Date.parse(expires_at) > Date.parse(at))
    .map((call) => ({ loop, call }));
}

export async function findCall(reading: Reading, callId: string): Promise<Waiting | undefined> {
  const loop = await reading.loops.find(loopIdOfCall(callId) ?? '');
  return (await callsOf(reading, loop)).find(({ call }) => call.call_id === callId);
}

/** The waiting calls of the newest `limit` loops that have any and pass `wanted`. */
export async function listCalls(acting: Acting, limit: number, wanted = (_: LoopEntity) => true): Promise<Waiting[]> {
  acting.caller.require('approve');
  const loops = await acting.loops.list(mayHaveCalls, limit, (loop) => Boolean(loop.pending_approvals) && wanted(loop));
  return (await Promise.all(loops.map((loop) => callsOf(acting, loop)))).flat();
}

/** All that an approver learns: the call, and whose it is. */
export function callInfo({ loop, call }: Waiting) {
  const { id: user_id, class: user_class } = loop.principal;
  return { ...call, loop_id: loop.id, role: loop.role, user_id, user_class };
}
