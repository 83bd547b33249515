import { isFinal, type Outgoing, type Signal, subjects } from '@parley/protocol';
import type { Acting } from '../exchange.ts';
import { hiddenLoop } from '../hidden-loop.ts';
import { requireStanding } from '../require-standing.ts';

export const SIGNAL_TYPES = ['cancel', 'pause', 'resume'] as const;
export type SignalType = (typeof SIGNAL_TYPES)[number];

type Request = Pick<Signal, 'loop_id' | 'reason' | 'channel_type' | 'channel_id'> & {
  type: SignalType;
  signal_id: string;
};

const LABELS = { cancel: 'Cancel', pause: 'Pause', resume: 'Resume' };

/** Checks the caller's right to a loop, and makes the signal that the loop will act on. */
export async function signalLoop(
  acting: Acting,
  request: Request,
): Promise<{ accepted: boolean; message: string; publish: Outgoing[] }> {
  const { loops, caller, at } = acting;
  const { loop_id, type } = request;
  await requireStanding(acting);
  caller.require('cancel_own', 'cancel_any');
  const loop = await loops.find(loop_id);
  if (!loop || !caller.mayCancel(loop)) throw hiddenLoop(loop_id, type, caller, Boolean(loop));
  if (isFinal(loop.state)) {
    return { accepted: false, message: `Loop ${loop_id} has already ended: ${loop.state}.`, publish: [] };
  }

  const { principal } = caller;
  const signal = subjects.agentSignal.message({ ...request, user_id: principal.id, principal, timestamp: at });
  return { accepted: true, message: `${LABELS[type]} signal sent to loop ${loop_id}`, publish: [signal] };
}
