import { grantees } from '@parley/access';
import { isDeeperThan, JsonObject, ToolName } from '@parley/protocol';
import { checkSchema, setting } from '@parley/runtime';
import { z } from 'zod';

const { classification, count, duration, explicit, flag, list, named, numeric, section, text } = setting;

const MAX_STEPS = 2000;

const Schema = JsonObject.superRefine((schema, context) => {
  const fault = (schema.type ?? 'object') === 'object' ? checkSchema(schema) : 'its type is not object';
  if (fault) context.addIssue({ code: 'custom', message: `must be the JSON Schema of an object (${fault})` });
});

const Mapping = JsonObject.refine((mapping) => !isDeeperThan(mapping, 16), 'must be at most 16 levels deep');

const StepFile = section({
  tool: text.optional(),
  agent: text.optional(),
  partner: text.transform((name) => name.toLowerCase()).optional(),
  operation: text.optional(),
  prompt: text.optional(),
  returns: Schema.optional(),
  tools: explicit(list(text).optional()),
  with: Mapping.default({}),
  after: list(text).default([]),
  /** A text is what the approver is told. */
  approval: explicit(z.union([flag, text], { error: 'must be true, false or a text for the approver' }).default(false)),
  timeout: duration.optional(),
  retries: numeric(z.int().min(0).max(100)).default(0),
  retry_delay: duration.prefault('1s'),
  on_failure: text.optional(),
}).superRefine((step, context) => {
  const refuse = setting.refuser(context);
  if ([step.tool, step.agent, step.partner].filter(Boolean).length !== 1 || !step.partner !== !step.operation)
    refuse([], 'needs exactly one of: tool, agent, or partner with operation');
  for (const key of ['prompt', 'returns', 'tools'] as const)
    if (step[key] && !step.agent) refuse([key], 'is for a step with an agent. Remove it');
});
export type StepFile = z.infer<typeof StepFile>;

export const WorkflowFile = section({
  description: text.optional(),
  input: Schema.optional(),
  steps: named(StepFile).refine(({ size }) => size > 0 && size <= MAX_STEPS, `must hold 1 to ${MAX_STEPS} steps`),
  output: Mapping.optional(),
  run_by: grantees('*'),
  /** Offers it to agents and partners' operations, under this name. */
  as_tool: text.pipe(ToolName).optional(),
  /** Of the fixed values in the file. */
  classification: explicit(classification.default('public')),
  timeout: duration.prefault('24h'),
  approval_timeout: duration.prefault('12h'),
  max_parallel: count.refine((most) => most <= 256, 'must be at most 256').default(16),
});
export type WorkflowFile = z.infer<typeof WorkflowFile>;

export interface Workflow extends WorkflowFile {
  name: string;
  placeOf(path: PropertyKey[]): string;
}

/** Notes a mistake at a key of the file. `problem` continues a sentence that starts with that key. */
export type Wrong = (path: string[], problem: string) => undefined;
