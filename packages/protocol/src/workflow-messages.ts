import { z } from 'zod';
import { Count, JsonObject } from './fields.ts';
import { deriveId } from './ids.ts';
import { LoopEntity } from './loop-entity.ts';
import type { TaskMessage } from './loop-messages.ts';
import type { ToolCall } from './tool-messages.ts';

/** A run is started, watched, approved and cancelled as a loop is. The form of its id says which service has it. */
export const isRunId = (id = '') => /^run-[0-9a-f]{8}-[0-9a-f]{4}-8[0-9a-f]{3}-a[0-9a-f]{3}-[0-9a-f]{12}$/.test(id);

/** The task that starts a run. Its `task_id` must come from `deriveId`. */
export function runTask(task_id: string, workflow: string, input: object): TaskMessage & { loop_id: string } {
  return {
    task_id,
    loop_id: `run-${task_id}`,
    role: 'workflow',
    workflow_slug: workflow,
    prompt: JSON.stringify(input),
  };
}

/** The task of the run that serves a call, if the call's tool is a workflow. */
export function runTaskFor(call: Pick<ToolCall, 'id' | 'loop_id' | 'idempotency_key' | 'arguments'>, workflow = '') {
  return runTask(deriveId('run', call.loop_id, call.id, call.idempotency_key), workflow, call.arguments ?? {});
}

export const STEP_STATES = {
  w: 'waiting',
  a: 'awaiting_approval',
  r: 'running',
  d: 'done',
  f: 'failed',
  s: 'skipped',
  c: 'cancelled',
} as const;
export type StepLetter = keyof typeof STEP_STATES;

/** What anyone may read of a run's record. */
export const RunEntity = LoopEntity.extend({
  /** A letter for each step of its plan. The record is written at every step, so it is kept small. */
  letters: z.string(),
  failures: z.array(z.object({ step: Count, code: z.string(), error: z.string() })),
});
export type RunEntity = z.infer<typeof RunEntity>;

/** What anyone may read of a run's plan. Each step comes after all that it `needs`, or `guards` against the failure of. */
export const StepOutline = z.object({
  id: z.string(),
  does: z.string(),
  needs: z.array(Count),
  guards: z.array(Count),
});
export const PlanOutline = z.object({ steps: z.array(StepOutline) });
export type PlanOutline = z.infer<typeof PlanOutline>;

/** Asks the workflow service, on core NATS, for a `WorkflowList`. */
export const LIST_WORKFLOWS = 'workflow.list';

export const WorkflowList = z.object({
  workflows: z.array(
    z.object({
      name: z.string(),
      description: z.string().optional(),
      input: JsonObject.optional(),
      steps: z
        .array(
          z.object({
            id: z.string(),
            does: z.string(),
            needs: z.array(z.string()),
            on_failure_of: z.array(z.string()),
          }),
        )
        .optional(),
      /** Why it would not run now. */
      problem: z.string().optional(),
    }),
  ),
});
export type WorkflowList = z.infer<typeof WorkflowList>;

/** A plan's steps, with names in place of places. */
export function graphOf({ steps }: PlanOutline) {
  const idsOf = (places: number[]) => places.flatMap((place) => steps[place]?.id ?? []);
  return steps.map(({ id, does, needs, guards }) => ({ id, does, needs: idsOf(needs), on_failure_of: idsOf(guards) }));
}
