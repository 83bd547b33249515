import {
  APPROVAL_REQUIRED,
  type LoopCompleted,
  type LoopFailed,
  loopIdFor,
  loopIdOfCall,
  principalOf,
  requestOfCall,
  subjects,
  type ToolResult,
} from '@parley/protocol';
import { asCode, type Draft, rule } from './draft.ts';

export const agentRules = [
  rule(subjects.agentTask, (task, org) => {
    const { task_id, role, parent_loop_id, continues, ceiling, prompt, attachments, context, prior_messages } = task;
    return {
      type: 'task.submitted',
      actor: principalOf(task, org),
      classification: task.classification,
      loop_id: loopIdFor(task),
      ...linkOf(task.parent_call_id),
      details: { task_id, role, parent_loop_id, continues, ceiling },
      content: { prompt, attachments, context, prior_messages },
    };
  }),

  rule(subjects.agentComplete, (event) =>
    event.outcome === 'success'
      ? { ...ended(event), type: 'task.completed', content: { result: event.result } }
      : { ...ended(event, { cancelled_by: event.cancelled_by }), type: 'task.cancelled', code: 'cancelled' },
  ),

  rule(subjects.agentFailed, (event) => ({
    ...ended(event),
    type: 'task.failed',
    code: asCode(event.code ?? event.reason),
    content: { error: event.error },
  })),

  rule(subjects.toolExecute, (call) => ({
    type: 'tool.called',
    actor: call.principal,
    tool: call.name,
    purpose: call.purpose,
    classification: call.classification,
    approved_by: call.approved_by,
    loop_id: call.loop_id ?? loopIdOfCall(call.id),
    ...linkOf(call.id),
    details: { role: call.role },
    content: { arguments: call.arguments },
  })),

  rule(subjects.toolResult, ({ content, error, error_kind = 'unknown', ...result }) => ({
    type: resultType(result.waiting, error),
    tool: result.name,
    classification: result.classification,
    approved_by: result.approved_by ?? result.released_by,
    loop_id: result.loop_id ?? loopIdOfCall(result.call_id),
    ...linkOf(result.call_id),
    code: error && (error.startsWith(APPROVAL_REQUIRED) ? 'approval_required' : asCode(error_kind)),
    content: { result: content, error },
  })),

  rule(subjects.approvalPending, (pending) => ({
    type: 'approval.requested',
    tool: pending.tool_name,
    loop_id: pending.loop_id,
    call_id: pending.call_id,
    details: { expires_at: pending.expires_at },
    content: { arguments: pending.arguments, reason: pending.reason },
  })),

  rule(subjects.agentDecision, ({ principal, decision, loop_id, call_id, modified_arguments, reason }) => ({
    type: decision === 'reject' ? 'approval.rejected' : 'approval.granted',
    actor: principal,
    approved_by: decision === 'reject' ? undefined : principal.id,
    loop_id,
    call_id,
    details: { decision },
    content: modified_arguments || reason ? { arguments: modified_arguments, reason } : undefined,
  })),

  rule(subjects.agentSignal, ({ type, principal, user_id, loop_id, reason }, org) => {
    // A loop acts on no other. A user's signal comes again with its principal, or is audited as a denial.
    if ((user_id && !principal) || !['cancel', 'pause', 'resume'].includes(type)) return undefined;
    const actor = principal ?? { class: 'workload', id: 'bus', org, chain: [] };
    return { type: `signal.${type}`, actor, loop_id, content: reason ? { reason } : undefined };
  }),
];

function resultType(waiting: ToolResult['waiting'], error: string | undefined): string {
  if (waiting) return 'tool.waiting';
  return error ? 'tool.failed' : 'tool.returned';
}

/** Work that serves a partner's request is part of that exchange. */
const linkOf = (call_id: string | undefined) => ({ call_id, exchange_id: requestOfCall(call_id)?.id });

function ended(event: LoopCompleted | LoopFailed, more?: Draft['details']): Omit<Draft, 'type'> {
  const { principal, classification, loop_id, task_id, role, model, iterations, tokens_in, tokens_out, cost } = event;
  const details = { task_id, role, model, iterations, tokens_in, tokens_out, cost, ...more };
  return { actor: principal, classification, loop_id, ...linkOf(event.parent_call_id), details };
}
