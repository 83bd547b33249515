import { type CheckedDecision, subjects, type ToolResult, wireToken } from '@parley/protocol';
import type { Bus } from '../bus/bus.ts';

type CallEvent = { type: 'result'; result: ToolResult } | { type: 'decision'; decision: CheckedDecision };

/**
 * The result or decision that a call waits for, if the stream already has it. A replica that died may be holding one
 * that came in time, and the timer must not call it late.
 */
export async function storedAnswer(
  bus: Bus,
  { id, status }: { id: string; status: string },
): Promise<{ event: CallEvent; at: string } | undefined> {
  if (status === 'running') {
    const stored = await bus.last(subjects.toolResult, wireToken(id));
    return stored && { event: { type: 'result', result: stored.payload }, at: stored.at };
  }
  const stored = status === 'asking' ? await bus.last(subjects.agentDecision, wireToken(id)) : undefined;
  return stored && { event: { type: 'decision', decision: stored.payload }, at: stored.at };
}
