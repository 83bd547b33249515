import { setting } from '@parley/runtime';
import type { z } from 'zod';

export const LoopSettings = setting.section({
  ...setting.consumerSettings,
  stream_name: setting.fixedName('AGENT'),
  loops_bucket: setting.fixedName('AGENT_LOOPS'),
});
export type LoopSettings = z.infer<typeof LoopSettings>;
