// The messages that follow from a record, whether it is an agent's loop or a workflow's run.

import type { Outgoing } from './define-subject.ts';
import { deriveId } from './ids.ts';
import type { LoopEntity } from './loop-entity.ts';
import { subjects } from './subjects.ts';
import { between } from './times.ts';
import { routeOf } from './user-messages.ts';

export function identify({ id, task_id, role, model, workflow_slug, workflow_step }: LoopEntity) {
  return { loop_id: id, task_id, role, model, workflow_slug, workflow_step };
}

export function finalEvent(loop: LoopEntity & { parent_call_id?: string }): Outgoing {
  const { iterations, tokens_in, tokens_out, cost, parent_call_id, parent_loop_id: parent_loop } = loop;
  const { result = '', error = '', code = '', cancelled_by = '', completed_at: at = loop.started_at } = loop;
  const event = {
    ...identify(loop),
    ...routeOf(loop),
    iterations,
    tokens_in,
    tokens_out,
    cost,
    principal: loop.principal,
    classification: loop.classification,
    parent_loop,
    parent_call_id,
  };

  if (loop.state === 'complete')
    return subjects.agentComplete.message({ ...event, outcome: 'success', result, completed_at: at });
  if (loop.state === 'cancelled')
    return subjects.agentComplete.message({ ...event, outcome: 'cancelled', cancelled_by, cancelled_at: at });
  return subjects.agentFailed.message({
    ...event,
    outcome: 'failed',
    reason: reasonFor(code),
    code,
    error,
    failed_at: at,
  });
}

/** SemStreams knows four reasons. */
function reasonFor(code: string): string {
  if (code === 'timeout' || code === 'max_iterations') return code;
  return code.startsWith('model_') ? 'model_error' : 'handler_error';
}

/** What a running call has to ask of the person that it is for. */
export function questionOf(loop: LoopEntity, call: { id: string; question?: string; since: string }): Outgoing[] {
  const { channel_type, channel_id } = loop;
  const { id, question: content, since: timestamp } = call;
  if (!content || !channel_type || !channel_id || loop.principal.class !== 'human') return [];
  const prompt = {
    response_id: deriveId('question', id),
    type: 'prompt' as const,
    in_reply_to: loop.id,
    content,
    timestamp,
  };
  return [subjects.userResponse.message({ ...routeOf(loop), channel_type, channel_id, ...prompt })];
}

export function approvalRequests(loop: LoopEntity): Outgoing[] {
  return (loop.pending_approvals ?? []).map((pending) => {
    const timeout = pending.expires_at ? between(pending.requested_at, pending.expires_at) * 1e6 : undefined;
    return subjects.approvalPending.message({ ...pending, ...routeOf(loop), loop_id: loop.id, timeout });
  });
}
