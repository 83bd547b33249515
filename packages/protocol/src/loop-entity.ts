import { z } from 'zod';
import { Count, Id, LoopId, Timestamp } from './fields.ts';
import { Principal } from './principal.ts';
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
  role: z.string(),
  model: z.string(),
  iterations: Count,
  max_iterations: Count,
  tokens_in: Count,
  tokens_out: Count,
  started_at: Timestamp,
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
export const LoopSummary = LoopEntity.pick({ id: true, state: true, principal: true, started_at: true });
export type LoopSummary = z.infer<typeof LoopSummary>;
