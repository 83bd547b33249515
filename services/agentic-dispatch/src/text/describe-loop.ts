import type { LoopEntity, Trajectory, TrajectoryStep } from '@parley/protocol';
import { inert } from './inert.ts';

export function describeLoop(loop: LoopEntity, waitsFor: string[]): string {
  return [
    `Loop: ${loop.id}`,
    `State: ${loop.state}`,
    `Started: ${loop.started_at}`,
    // A task that no loop has taken yet has no limit to show.
    `Iterations: ${loop.iterations}${loop.max_iterations ? ` of ${loop.max_iterations}` : ''}`,
    `Tokens: ${loop.tokens_in} in, ${loop.tokens_out} out`,
    ...(loop.cost === undefined ? [] : [`Cost: ${money(loop.cost)}`]),
    ...(loop.error ? [`Error: ${inert(loop.error)}`] : []),
    ...waitsFor.map((what) => `Waits for: ${what}`),
  ].join('\n');
}

export function describeTrajectory(trajectory: Trajectory): string {
  const { loop_id, outcome = 'running', duration, total_tokens_in, total_tokens_out, total_cost, steps } = trajectory;
  const totals = [outcome, seconds(duration), ...spending(total_tokens_in, total_tokens_out, total_cost)];
  const lines = steps.flatMap((step, index) => [
    `${index + 1}. ${heading(step).join(', ')}`,
    ...details(step).map((detail) => `   ${detail}`),
  ]);
  return `Loop ${loop_id}: ${totals.join(', ')}\n${lines.join('\n') || 'No step has finished yet.'}`;
}

function heading(step: TrajectoryStep): string[] {
  const kind = { model_call: 'Model', tool_call: 'Tool', context_compaction: 'Compaction' }[step.step_type];
  return [
    `${kind} ${inert(step.tool_name ?? step.model ?? '')}`.trim(),
    seconds(step.duration),
    ...spending(step.tokens_in, step.tokens_out, step.cost),
    ...(step.approved_by ? [`approved by ${inert(step.approved_by)}`] : []),
  ];
}

function details(step: TrajectoryStep): string[] {
  return Object.entries({
    Prompt: step.prompt,
    Said: step.response,
    Calls: step.tool_calls?.map(({ name }) => name).join(', '),
    Arguments: step.tool_arguments && JSON.stringify(step.tool_arguments),
    Result: step.tool_result,
    Error: step.error,
  }).flatMap(([label, text]) => (text ? [`${label}: ${inert(text, 500)}`] : []));
}

function spending(tokensIn = 0, tokensOut = 0, cost = 0): string[] {
  return [
    ...(tokensIn + tokensOut ? [`${tokensIn} tokens in, ${tokensOut} out`] : []),
    ...(cost ? [`cost ${money(cost)}`] : []),
  ];
}

const seconds = (milliseconds: number) => `${(milliseconds / 1000).toFixed(2)} s`;
const money = (cost: number) => Number(cost.toPrecision(6));
