import { owns, ParleyError, TooEarly } from '@parley/protocol';
import type { Store } from '@parley/runtime';
import { conversationAfter } from './machine/conversation.ts';
import { follow, type LoopEvent } from './machine/decide.ts';
import { isFinished, type Loop } from './machine/loop.ts';

export const noSuchLoop = (id: string) =>
  new ParleyError('loop_not_found', `There is no loop ${id}. It may have expired; start a new conversation.`);

/**
 * Starts a loop on the conversation that it continues. While an earlier loop of that is still running, this one only
 * ticks, and is woken when the other ends. A loop that ended without ever starting is looked past.
 */
export async function awaitTurn(loops: Store<Loop>, loop: Loop, isNew: boolean): Promise<LoopEvent> {
  const passed = new Set<string>();
  for (let id = loop.continues; id && !passed.has(id); ) {
    const { state: before } = await loops.apply(id, (state) => follow(state, loop.id));
    const mustBeFound = isNew && passed.size === 0;
    // Tasks are handled side by side, so the one before may not be stored yet. Any other that is missing has expired.
    if (!before && mustBeFound) throw new TooEarly(noSuchLoop(id));
    const isOwn = before && owns(loop.principal, before.principal);
    if (!isOwn && mustBeFound) throw noSuchLoop(id);
    if (!isOwn) break;
    if (isNew && before.continues === loop.id && !isFinished(before)) {
      throw new ParleyError('invalid_message', 'The task would wait for itself. Set continues to an earlier loop.');
    }
    if (!isFinished(before)) return { type: 'tick' };
    if (before.started) return { type: 'started', conversation: conversationAfter(before) };
    passed.add(id);
    id = before.continues;
  }
  return { type: 'started', conversation: { history: [] } };
}
