import { type ChannelChunk, channelStreamSubject, routeOf, STEP_STATES, type StepLetter } from '@parley/protocol';
import type { Bus } from '@parley/runtime';
import type { Plan } from './plan.ts';
import { type Run, STEP } from './run/run.ts';

/** Tells the run's channel which steps have changed. Like a model's deltas, this is not stored. */
export function tellProgress(bus: Bus, before: string, run: Run, { steps }: Plan): void {
  const { id, channel_type, channel_id, letters, raw_subject } = run;
  if (!channel_type || !channel_id) return;
  const lines = steps.flatMap((step, index) => {
    const letter = letters[index] as StepLetter;
    const isChanged = letter !== (before[index] ?? STEP.waiting);
    return isChanged ? `${step.id}: ${STEP_STATES[letter].replace('_', ' ')}\n` : [];
  });
  const chunk: ChannelChunk = { request_id: id, loop_id: id, content_delta: lines.join(''), ...routeOf(run) };
  if (lines.length) bus.broadcast(channelStreamSubject({ channel_type, channel_id, raw_subject }), chunk);
}
