import { DAY_MS } from '@parley/protocol';
import { setting } from '@parley/runtime';
import { z } from 'zod';

const { choice, count, defaulted, duration, fixedName, longDuration, numeric, section } = setting;

export const LoopSettings = section({
  ...setting.consumerSettings,
  stream_name: fixedName('AGENT'),
  loops_bucket: fixedName('AGENT_LOOPS'),
  trajectories_bucket: fixedName('AGENT_TRAJECTORIES'),
  /** Rounds of tool calls. */
  max_iterations: count.default(20),
  /** Working time. The clock stops while a loop is queued or paused, or waits for an approval or a sub-task. */
  timeout: duration.prefault('120s'),
  /** Levels of agents, counting the first. */
  max_depth: count.default(3),
  /** For a tool that announced no timeout of its own. */
  tool_timeout: duration.prefault('60s'),
  approval_timeout: longDuration.refine((ms) => ms <= 3650 * DAY_MS, 'must be at most 3650d').prefault('7d'),
  trajectory_detail: choice('summary', 'full').default('summary'),
  context: defaulted(
    section({
      /** The share of the usable window at which the history is summarised. */
      compact_threshold: numeric(z.number().positive().max(1)).default(0.6),
      /** The larger of these two is kept free for the answer. */
      headroom_ratio: numeric(z.number().min(0).max(0.5)).default(0.05),
      headroom_tokens: numeric(z.int().nonnegative()).default(4000),
    }),
  ),
});
export type LoopSettings = z.infer<typeof LoopSettings>;
