import { setting } from '@parley/runtime';
import type { z } from 'zod';

export const WorkflowSettings = setting.section({
  ...setting.consumerSettings,
  /** Unset, it is `workflows` beside the configuration. */
  dir: setting.text.optional(),
});
export type WorkflowSettings = z.infer<typeof WorkflowSettings>;
