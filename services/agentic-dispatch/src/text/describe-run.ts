import type { WorkflowList } from '@parley/protocol';
import type { RunInfo } from '../actions/see-workflows.ts';
import { inert } from './inert.ts';

const SHOWN_STEPS = 50;

const inWords = (state: string) => state.replace('_', ' ');

export function describeWorkflows(workflows: WorkflowList['workflows']): string {
  const lines = workflows.map(({ name, description = '', problem }) =>
    [inert(name), problem ? `cannot run: ${inert(problem)}` : inert(description)].filter(Boolean).join(' - '),
  );
  return lines.join('\n') || 'There is no workflow.';
}

export function describeRuns(runs: Pick<RunInfo, 'run_id' | 'workflow' | 'state' | 'started_at'>[]): string {
  const lines = runs.map(
    ({ run_id, workflow = '', state, started_at }) => `${run_id}  ${started_at}  ${inert(workflow)}  ${inWords(state)}`,
  );
  return lines.join('\n') || 'There is no run that you may see.';
}

/** Of a long run, it lists the steps that call for attention. */
export function describeRun({ run_id, workflow = '', state, steps, output, error }: RunInfo): string {
  const isQuiet = (step: RunInfo['steps'][number]) => ['done', 'waiting', 'skipped'].includes(step.state);
  const shown = (steps.length > SHOWN_STEPS ? steps.filter((step) => !isQuiet(step)) : steps).slice(0, SHOWN_STEPS);
  const width = Math.max(0, ...shown.map(({ id }) => id.length));
  const done = steps.filter((step) => step.state === 'done').length;
  return [
    `${inert(workflow)} ${run_id}: ${inWords(state)}, with ${done} of ${steps.length} steps done`,
    ...shown.flatMap(({ id, state, does, error, approval }) => [
      `  ${id.padEnd(width)}  ${inWords(state).padEnd(17)}  ${inert(does)}`,
      ...(error ? [`    ${inert(error)}`] : []),
      ...(approval ? [`    ${inert(approval.reason)}: ${inert(JSON.stringify(approval.arguments), 2000)}`] : []),
    ]),
    ...(output === undefined ? [] : [`Output: ${inert(JSON.stringify(output), 4000)}`]),
    ...(error ? [inert(error)] : []),
  ].join('\n');
}
