// What a loop's tool calls and a workflow's attempts have in common.

import type { PendingApproval } from './approval-messages.ts';
import type { Outgoing } from './define-subject.ts';
import { deriveId } from './ids.ts';
import type { LoopEntity } from './loop-entity.ts';
import { subjects } from './subjects.ts';
import { after } from './times.ts';

/** The tool's own word on a timeout says more than its caller's, so it gets time to arrive. */
const GRACE_MS = 2000;

interface OpenCall {
  id: string;
  status: string;
  arguments?: PendingApproval['arguments'];
  /** Why it needs approval. */
  reason?: string;
  since: string;
  deadline?: string;
}

/** When the caller stops waiting for the call's approval or result. */
export function givesUpAt({ status, deadline }: Pick<OpenCall, 'status' | 'deadline'>): string | undefined {
  return deadline && (status === 'running' ? after(deadline, GRACE_MS) : deadline);
}

export function pendingApprovalOf(
  call: OpenCall,
  tool_name: string,
  parameters: PendingApproval['parameters'],
): PendingApproval {
  return {
    call_id: call.id,
    execution_id: call.id,
    tool_name,
    arguments: call.arguments,
    parameters,
    reason: call.reason ?? '',
    requested_at: call.since,
    expires_at: call.deadline,
  };
}

/** Cancels the loop that works on a call which its parent no longer waits for. */
export function cancelChild(
  parent: Pick<LoopEntity, 'principal' | 'cancelled_by'>,
  callId: string,
  loop_id: string,
): Outgoing {
  const { principal, cancelled_by: user_id } = parent;
  return subjects.agentSignal.message({
    signal_id: deriveId('parent-ended', callId),
    type: 'cancel',
    loop_id,
    user_id,
    principal,
  });
}
