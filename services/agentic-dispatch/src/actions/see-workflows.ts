import {
  graphOf,
  isRunId,
  LIST_WORKFLOWS,
  ParleyError,
  STEP_STATES,
  type StepLetter,
  tryParse,
  WorkflowList,
} from '@parley/protocol';
import type { Acting } from '../exchange.ts';
import { seeLoop } from './see-loops.ts';

/** What the workflow service has, with what is wrong with each. */
export async function listWorkflows({ bus, caller }: Acting): Promise<WorkflowList['workflows']> {
  caller.require('submit_task');
  const { data } = WorkflowList.safeParse(await bus.request(LIST_WORKFLOWS).catch(() => undefined));
  if (data) return data.workflows;
  throw noService();
}

export const noService = () =>
  new ParleyError(
    'unavailable',
    'The workflow service does not answer. Put a file in workflows, and start the mesh again.',
  );

/** A run with each of its steps, as programs get it. */
export async function seeRun(acting: Acting, run_id: string) {
  const loop = await seeLoop(acting, run_id);
  if (!isRunId(run_id)) throw new ParleyError('loop_not_found', 'That is a loop, and not a run. See it with /status.');
  const { run, plan } = await acting.loops.withPlan(run_id);

  const steps = (run && plan ? graphOf(plan) : []).map((step, index) => {
    const { code, error } = run?.failures.find((failure) => failure.step === index) ?? {};
    const approval = run?.pending_approvals?.find(({ call_id }) => call_id.startsWith(`${run_id}:call:${index}:`));
    const state = STEP_STATES[run?.letters[index] as StepLetter];
    return { ...step, state, code, error, approval };
  });
  const { workflow_slug: workflow, state, principal, started_at, completed_at, result, code, error } = run ?? loop;
  const output = result === undefined ? undefined : tryParse(result);
  return { run_id, workflow, state, user_id: principal.id, started_at, completed_at, steps, output, code, error };
}
export type RunInfo = Awaited<ReturnType<typeof seeRun>>;
