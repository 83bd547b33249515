import { requestIdOf, subjects, wireToken } from '@parley/protocol';
import { type Bus, storedAnswer } from '@parley/runtime';
import type { LoopEvent } from './machine/decide.ts';
import type { Loop } from './machine/loop.ts';

interface Stored {
  event: LoopEvent;
  at: string;
}

/** The answers that a loop waits for and the stream already has, oldest first. */
export async function storedAnswers(bus: Bus, loop: Loop): Promise<Stored[]> {
  const found = await Promise.all([storedResponse(bus, loop), ...loop.calls.map((call) => storedAnswer(bus, call))]);
  return found.filter((each) => each !== undefined).sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
}

async function storedResponse(bus: Bus, { id, step, request }: Loop): Promise<Stored | undefined> {
  const stored = request && (await bus.last(subjects.agentResponse, wireToken(requestIdOf(id, step))));
  return stored && { event: { type: 'answered', response: stored.payload }, at: stored.at };
}
