import { ChatMessage, Count, isFinal, LoopEntity, LoopId, type LoopSummary } from '@parley/protocol';
import { z } from 'zod';

/** Everything a loop knows. It is the record in `AGENT_LOOPS`. */
export const Loop = LoopEntity.extend({
  /** The agent's prompt and the task's context. They belong to this loop, and are not carried on. */
  instructions: z.array(z.string()),
  /** The conversation before this loop. */
  history: z.array(ChatMessage),
  /** This loop's own part of it, from the user's message on. */
  turn: z.array(ChatMessage),
  /** Model requests made. It is 0 for a loop that never started. */
  step: Count,
  /** Loops that wait for this one to finish. */
  followers: z.array(LoopId),
  allowed_tools: z.array(z.string()).optional(),
});
export type Loop = z.infer<typeof Loop>;

export const isFinished = (loop: Loop) => isFinal(loop.state);

export const summarise = ({ id, state, principal, started_at }: Loop): LoopSummary => ({
  id,
  state,
  principal,
  started_at,
});

/** What a follow-up starts from. A turn that got no answer is left out, so that it cannot spoil the ones after it. */
export function conversationAfter(loop: Loop): ChatMessage[] {
  return loop.state === 'complete' ? [...loop.history, ...loop.turn] : loop.history;
}
