import { between, type TrajectoryStep } from '@parley/protocol';
import { clip } from './clip.ts';
import type { Loop, Moment } from './loop.ts';

const SUMMARY_BYTES = 400;

/** Adds a step that began at `since` to the loop's trajectory. */
export function recordStep(
  loop: Loop,
  since: string,
  step: Omit<TrajectoryStep, 'timestamp' | 'duration'>,
  { at, rules }: Moment,
): Loop {
  const full = { timestamp: since, duration: between(since, at), ...step };
  return { ...loop, steps: [...loop.steps, rules.trajectory_detail === 'full' ? full : shorten(full)] };
}

function shorten(step: TrajectoryStep): TrajectoryStep {
  const short = (text: string | undefined) => text && clip(text, SUMMARY_BYTES);
  const shortArguments = Object.entries(step.tool_arguments ?? {}).map(([name, value]) => {
    const text = typeof value === 'string' ? value : JSON.stringify(value);
    return [name, short(text) === text ? value : short(text)];
  });
  return {
    ...step,
    prompt: short(step.prompt),
    response: short(step.response),
    error: short(step.error),
    tool_result: short(step.tool_result),
    tool_arguments: step.tool_arguments && Object.fromEntries(shortArguments),
  };
}
