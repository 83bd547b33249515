import { z } from 'zod';
import { Count, JsonObject, LoopId, Timestamp } from './fields.ts';

export const TrajectoryStep = z.object({
  timestamp: Timestamp,
  step_type: z.enum(['model_call', 'tool_call', 'context_compaction']),
  /** Milliseconds. */
  duration: Count,
  request_id: z.string().optional(),
  model: z.string().optional(),
  prompt: z.string().optional(),
  response: z.string().optional(),
  tokens_in: Count.optional(),
  tokens_out: Count.optional(),
  cost: z.number().optional(),
  tool_calls: z.array(z.object({ id: z.string(), name: z.string() })).optional(),
  call_id: z.string().optional(),
  tool_name: z.string().optional(),
  tool_arguments: JsonObject.optional(),
  tool_result: z.string().optional(),
  approved_by: z.string().optional(),
  error: z.string().optional(),
});
export type TrajectoryStep = z.infer<typeof TrajectoryStep>;

/** What a loop did, step by step, for people to read. */
export const Trajectory = z.object({
  loop_id: LoopId,
  start_time: Timestamp,
  end_time: Timestamp.optional(),
  steps: z.array(TrajectoryStep),
  outcome: z.string().optional(),
  total_tokens_in: Count,
  total_tokens_out: Count,
  total_cost: z.number(),
  /** Milliseconds. */
  duration: Count,
});
export type Trajectory = z.infer<typeof Trajectory>;
