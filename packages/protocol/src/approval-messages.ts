import { z } from 'zod';
import { CallId, Id, JsonObject, LoopId, optional, Text, Timestamp } from './fields.ts';
import { Principal } from './principal.ts';
import { ReplyRoute } from './user-messages.ts';

/** One exact call that waits for a person. */
export const PendingApproval = z.object({
  call_id: CallId,
  /** The same as `call_id`. */
  execution_id: optional(CallId),
  tool_name: Id,
  arguments: optional(JsonObject),
  /** The tool's JSON Schema, which modified arguments must meet. */
  parameters: optional(JsonObject),
  reason: Text,
  requested_at: Timestamp,
  /** It is refused then. */
  expires_at: optional(Timestamp),
});
export type PendingApproval = z.infer<typeof PendingApproval>;

export const ApprovalPending = PendingApproval.extend({
  ...ReplyRoute.shape,
  loop_id: LoopId,
  /** In nanoseconds. */
  timeout: optional(z.number()),
});
export type ApprovalPending = z.infer<typeof ApprovalPending>;

export const ApprovalDecision = z.enum(['approve', 'reject', 'modify']);

export const ApprovalResponse = z
  .object({
    loop_id: LoopId,
    call_id: CallId,
    execution_id: optional(CallId),
    decision: ApprovalDecision,
    modified_arguments: optional(JsonObject),
    reason: optional(z.string()),
    approved_by: optional(Id),
    decided_at: optional(Timestamp),
  })
  .refine((response) => (response.decision === 'modify') === (response.modified_arguments !== undefined), {
    path: ['modified_arguments'],
    error: 'must be given with the decision modify, and only then',
  });
export type ApprovalResponse = z.infer<typeof ApprovalResponse>;

/** A response whose sender's permission agentic-dispatch has checked. Loops act on these alone. */
export const CheckedDecision = ApprovalResponse.safeExtend({ principal: Principal });
export type CheckedDecision = z.infer<typeof CheckedDecision>;
