import { z } from 'zod';
import { PendingApproval } from './approval-messages.ts';
import { Classification } from './classification.ts';
import { Count, Id, LoopId, Timestamp } from './fields.ts';
import { Principal } from './principal.ts';
import { type Trajectory, TrajectoryStep } from './trajectory.ts';
import { ReplyRoute } from './user-messages.ts';

export const LoopState = z.enum([
  'pending',
  'exploring',
  'planning',
  'architecting',
  'executing',
  'reviewing',
  'paused',
  'awaiting_approval',
  'complete',
  'failed',
  'cancelled',
]);
export type LoopState = z.infer<typeof LoopState>;

export function isFinal(state: string): boolean {
  return state === 'complete' || state === 'failed' || state === 'cancelled';
}

/** What anyone may read of a loop's record. agentic-loop keeps its working state beside these fields. */
export const LoopEntity = ReplyRoute.extend({
  id: LoopId,
  task_id: Id,
  state: LoopState,
  principal: Principal,
  /** The highest of what it has read, and the highest that its answer may draw on unless a person approves. */
  classification: Classification.optional(),
  ceiling: Classification.optional(),
  role: z.string(),
  model: z.string(),
  iterations: Count,
  max_iterations: Count,
  tokens_in: Count,
  tokens_out: Count,
  cost: z.number().optional(),
  started_at: Timestamp,
  /** Absent while the loop's clock is stopped. */
  timeout_at: Timestamp.optional(),
  /** When it must next be looked at, if no message comes first. */
  wake_at: Timestamp.optional(),
  pause_requested_by: z.string().optional(),
  pending_approvals: z.array(PendingApproval).optional(),
  /** How many approvals it has asked for. */
  approvals_asked: Count.optional(),
  steps: z.array(TrajectoryStep).default([]),
  continues: LoopId.optional(),
  parent_loop_id: LoopId.optional(),
  depth: Count.optional(),
  max_depth: Count.optional(),
  workflow_slug: z.string().optional(),
  workflow_step: z.string().optional(),
  context_request_id: z.string().optional(),
  outcome: z.enum(['success', 'failed', 'cancelled']).optional(),
  result: z.string().optional(),
  error: z.string().optional(),
  code: z.string().optional(),
  cancelled_by: z.string().optional(),
  cancelled_at: Timestamp.optional(),
  completed_at: Timestamp.optional(),
});
export type LoopEntity = z.infer<typeof LoopEntity>;

/** Stored in each record's header, so that loops can be listed without reading their histories. */
export const LoopSummary = LoopEntity.pick({ id: true, state: true, principal: true, started_at: true, wake_at: true });
export type LoopSummary = z.infer<typeof LoopSummary>;

export function trajectoryOf(loop: LoopEntity): Trajectory {
  const end = loop.completed_at ?? loop.steps.at(-1)?.timestamp ?? loop.started_at;
  return {
    loop_id: loop.id,
    start_time: loop.started_at,
    end_time: loop.completed_at,
    steps: loop.steps,
    outcome: isFinal(loop.state) ? loop.state : undefined,
    total_tokens_in: loop.tokens_in,
    total_tokens_out: loop.tokens_out,
    total_cost: loop.cost ?? 0,
    duration: Math.max(0, Date.parse(end) - Date.parse(loop.started_at)),
  };
}
