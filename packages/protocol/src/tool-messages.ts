import { z } from 'zod';
import { Classification } from './classification.ts';
import { CallId, Count, Id, JsonObject, LoopId, optional, RequestId, Text, Timestamp } from './fields.ts';
import { Principal } from './principal.ts';
import { MAX_TIMER_MS } from './times.ts';

/** What every provider accepts as the name of a function. */
export const ToolName = z.string().regex(/^[\w-]{1,64}$/, 'must be 1 to 64 letters, digits, _ or -');

export const ToolDefinition = z.object({ name: Id, description: Text, parameters: JsonObject });
export type ToolDefinition = z.infer<typeof ToolDefinition>;

/** Offers a tool to agents for a day. Announcing it again renews or replaces the offer. */
export const ToolAnnouncement = ToolDefinition.extend({
  name: ToolName,
  /** Who serves it. */
  provider: optional(z.string()),
  /** `false` withdraws the tool. */
  available: optional(z.boolean()),
  approval_required: optional(z.boolean()),
  /** Of what it returns. Unset, it is `internal`. */
  classification: optional(Classification),
  /** Its arguments leave the organisation, for someone who is cleared up to this. */
  ceiling: optional(Classification),
  /** How long a call may take, from when it is published. */
  timeout_ms: optional(z.int().positive().max(MAX_TIMER_MS)),
  announced_at: optional(Timestamp),
});
export type ToolAnnouncement = z.infer<typeof ToolAnnouncement>;

export const ToolChoice = z
  .object({ mode: z.enum(['auto', 'required', 'none', 'function']), function_name: optional(Id) })
  .refine((choice) => choice.mode !== 'function' || choice.function_name, {
    path: ['function_name'],
    error: 'is needed when mode is function',
  });

/** A call on its way to a tool. Its id is unique in the mesh, which the id that the model gave it is not. */
export const ToolCall = z.object({
  id: CallId,
  name: Id,
  arguments: optional(JsonObject),
  metadata: optional(JsonObject),
  loop_id: optional(LoopId),
  trace_id: optional(z.string()),
  request_id: optional(RequestId),
  /** The same as `id`. */
  execution_id: optional(CallId),
  call_ordinal: optional(Count),
  /** The same each time this call is delivered. */
  idempotency_key: optional(Id),
  principal: optional(Principal),
  /** The agent that makes the call. */
  role: optional(Id),
  /** The highest of what its maker had read. */
  classification: optional(Classification),
  /** Of a call to a partner, or from one. */
  purpose: optional(Id),
  approved_by: optional(Id),
  requested_at: optional(Timestamp),
  /** Nobody waits for the result after this, so the call must not be started then. */
  deadline: optional(Timestamp),
});
export type ToolCall = z.infer<typeof ToolCall>;

export const ToolResult = z.object({
  call_id: CallId,
  execution_id: optional(CallId),
  name: optional(Id),
  content: optional(z.string()),
  error: optional(z.string()),
  /** `timeout`, `not_found`, `invalid_args`, `permission`, `network`, `external`, `internal` or `unknown`. */
  error_kind: optional(z.string()),
  metadata: optional(JsonObject),
  loop_id: optional(LoopId),
  trace_id: optional(z.string()),
  /** The call had been approved. A tool that asked for approval answers twice, and this tells the two apart. */
  approved_by: optional(Id),
  /** Raises what the tool declared, for this result. */
  classification: optional(Classification),
  /** Who let a sub-task's answer pass its ceiling. */
  released_by: optional(Id),
  /** It is no result: the call waits for the loop's user, who is told `reason`, and its result follows. */
  waiting: optional(z.object({ reason: z.string(), until: Timestamp })),
  /** Ends the loop, with `content` as its result. */
  stop_loop: optional(z.boolean()),
});
export type ToolResult = z.infer<typeof ToolResult>;

/** A result's `error` starts with this when the tool wants a person to approve the call first. */
export const APPROVAL_REQUIRED = 'approval_required: ';
