import { requestIdOf, type Subject, subjects, wireToken } from '@parley/protocol';
import type { Bus } from '@parley/runtime';
import type { LoopEvent } from './machine/decide.ts';
import type { Loop } from './machine/loop.ts';

/**
 * The answers that a loop waits for and the stream already has, oldest first. A replica that died may be holding one
 * that came in time, and the timer must not call it late.
 */
export async function storedAnswers(bus: Bus, loop: Loop): Promise<{ event: LoopEvent; at: string }[]> {
  async function find<T>(subject: Subject<T>, id: string, toEvent: (payload: T) => LoopEvent) {
    const stored = await bus.last(subject, wireToken(id));
    return stored ? [{ event: toEvent(stored.payload), at: stored.at }] : [];
  }

  const found = await Promise.all([
    loop.request
      ? find(subjects.agentResponse, requestIdOf(loop.id, loop.step), (response) => ({ type: 'answered', response }))
      : [],
    ...loop.calls.map(({ id, status }) => {
      if (status === 'running') return find(subjects.toolResult, id, (result) => ({ type: 'result', result }));
      if (status === 'asking') return find(subjects.agentDecision, id, (decision) => ({ type: 'decision', decision }));
      return [];
    }),
  ]);
  return found.flat().sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
}
