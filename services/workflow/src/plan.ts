import { Classification, Count, JsonObject, StepOutline, ToolAnnouncement } from '@parley/protocol';
import { z } from 'zod';

const Step = StepOutline.extend({
  /** One of these. A partner's operation is a tool. */
  tool: z.string().optional(),
  agent: z.string().optional(),
  prompt: z.string().optional(),
  returns: JsonObject.optional(),
  tools: z.array(z.string()).optional(),
  with: JsonObject,
  /** The references in `with`, and those that anything makes to this step. */
  reads: z.array(z.string()),
  gives: z.array(z.string()),
  /** Among `needs`, those that must have succeeded whatever is mapped. */
  after: z.array(Count),
  /** What the approver is told. */
  approval: z.string().optional(),
  timeout: Count.optional(),
  retries: Count,
  retry_delay: Count,
  has_failure_path: z.boolean(),
});
export type Step = z.infer<typeof Step>;

/** A workflow as it was when a run began. It is the record in `WORKFLOW_PLANS`, and never changes. */
export const Plan = z.object({
  steps: z.array(Step),
  tools: z.array(ToolAnnouncement),
  output: JsonObject.optional(),
  output_reads: z.array(z.string()),
  /** The references to the run's input. */
  gives: z.array(z.string()),
  classification: Classification,
  timeout: Count,
  approval_timeout: Count,
  max_parallel: Count,
  /** The loop whose call the run serves. */
  caller: z.string().optional(),
});
export type Plan = z.infer<typeof Plan>;

/** Stands in for the plan of a run that was refused, or that has outlived its own. */
export const NO_PLAN = Plan.parse({
  steps: [],
  tools: [],
  output_reads: [],
  gives: [],
  classification: 'public',
  timeout: 0,
  approval_timeout: 0,
  max_parallel: 0,
});

export const toolOf = ({ tools }: Plan, step: Step) => tools.find(({ name }) => name === step.tool);

export function stepAt({ steps }: Plan, index: number): Step {
  const step = steps[index];
  if (step) return step;
  throw new Error(`the plan has no step ${index}`);
}
