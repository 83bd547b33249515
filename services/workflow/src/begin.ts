import { isAmong } from '@parley/access';
import {
  after,
  Count,
  delegatedUntil,
  earliest,
  highest,
  isObject,
  matchesAny,
  ParleyError,
  principalOf,
  routeOf,
  type TaskMessage,
  Timestamp,
} from '@parley/protocol';
import { checkArguments, type MeshConfig, retentionOf } from '@parley/runtime';
import { compile, type Surroundings } from './file/compile.ts';
import type { Workflow } from './file/workflow-file.ts';
import type { Plan } from './plan.ts';
import { DEPTH } from './run/owed.ts';
import { proceed } from './run/proceed.ts';
import { type Moment, pick, type Run, STEP } from './run/run.ts';

const MAX_DEPTH = 8;

/** The run for a task, before anything is known of its workflow. */
export function blankRun(task: TaskMessage, id: string, { org }: MeshConfig, at: string): Run {
  const { task_id, role, workflow_slug, parent_loop_id, parent_call_id, classification, metadata } = task;
  return {
    id,
    task_id,
    role,
    workflow_slug,
    parent_loop_id,
    parent_call_id,
    ...routeOf(task),
    state: 'pending',
    principal: principalOf(task, org.id),
    started_at: at,
    classification: highest(classification),
    depth: Count.safeParse(metadata?.[DEPTH]).data,
    model: '',
    iterations: 0,
    max_iterations: 0,
    tokens_in: 0,
    tokens_out: 0,
    steps: [],
    letters: '',
    failures: [],
    attempts: [],
    values: {},
  };
}

/** The plan that a run will follow. It throws if this caller cannot run this workflow with this input. */
export function planFor(
  { principal, depth = 0, parent_call_id, parent_loop_id }: Run,
  input: unknown,
  workflow: Workflow,
  surroundings: Surroundings,
): Plan {
  const refuse = (why: string) => new ParleyError('permission_denied', `Permission denied: ${why}.`);
  // A partner gets here only by an operation that its file gives to this tool.
  const isServed = principal.class === 'partner' && parent_call_id;
  if (!isServed && (principal.class === 'partner' || !isAmong(workflow.run_by, principal)))
    throw refuse(`you are not in the run_by of ${workflow.name}. An operator can add you`);
  if (depth >= MAX_DEPTH)
    throw new ParleyError('max_depth', `Workflows have started each other ${MAX_DEPTH} deep. Break the chain.`);

  const plan = compile(workflow, surroundings);
  const barred = plan.tools.find(({ name }) => !matchesAny(name, principal.proof?.tools ?? ['*']));
  if (barred) throw refuse(`the workflow calls ${barred.name}, which this token does not cover. Use one that does`);
  const fault = isObject(input) ? checkArguments(workflow.input ?? {}, input) : 'it is not a JSON object';
  if (fault) throw new ParleyError('invalid_input', `The input is not valid: ${fault}. Correct it, and run it again.`);
  return { ...plan, caller: parent_loop_id };
}

export function begin(blank: Run, task: TaskMessage & { input: unknown }, { nats }: MeshConfig, moment: Moment): Run {
  const { plan, now } = moment;
  const classification = highest(blank.classification, plan.classification);
  // Its plan expires with the bus's retention.
  const longest = Math.min(plan.timeout, 0.9 * retentionOf(nats));
  const timeout_at = earliest(
    after(now, longest),
    Timestamp.safeParse(task.metadata?.deadline).data,
    delegatedUntil(blank),
  );
  const values = pick(plan.gives, task.input, classification);
  return proceed(
    { ...blank, classification, timeout_at, values, letters: STEP.waiting.repeat(plan.steps.length) },
    moment,
  );
}
