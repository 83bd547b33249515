import { subjects, wireToken } from '@parley/protocol';
import type { Bus } from '@parley/runtime';
import type { RunEvent } from './run/decide.ts';
import type { Run } from './run/run.ts';

/**
 * The answers that a run waits for and the stream already has. A replica that died may be holding one that came in
 * time, and the timer must not call it late.
 */
export async function storedAnswers(bus: Bus, run: Run): Promise<RunEvent[]> {
  const events: RunEvent[] = [];
  for (const { id, status } of run.attempts) {
    if (status === 'running') {
      const stored = await bus.last(subjects.toolResult, wireToken(id));
      if (stored) events.push({ type: 'result', result: stored.payload });
    } else if (status === 'asking') {
      const stored = await bus.last(subjects.agentDecision, wireToken(id));
      if (stored) events.push({ type: 'decision', decision: stored.payload });
    }
  }
  return events;
}
