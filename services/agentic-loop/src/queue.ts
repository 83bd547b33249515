import { type ChatMessage, owns, ParleyError, TooEarly } from '@parley/protocol';
import type { Store } from '@parley/runtime';
import { follow } from './decide.ts';
import { conversationAfter, isFinished, type Loop } from './loop.ts';

export const noSuchLoop = (id: string) =>
  new ParleyError('loop_not_found', `There is no loop ${id}. It may have expired; start a new conversation.`);

/**
 * The conversation that a loop continues. While an earlier loop of it is still running, this returns `undefined`, and
 * that loop wakes this one when it ends. A loop that ended without ever starting is looked past.
 */
export async function awaitTurn(loops: Store<Loop>, loop: Loop, isNew: boolean): Promise<ChatMessage[] | undefined> {
  const passed = new Set<string>();
  for (let id = loop.continues; id && !passed.has(id); ) {
    const { state: before } = await loops.apply(id, (state) => follow(state, loop.id));
    // Tasks are handled side by side, so the one before may not be stored yet. Any other that is missing has expired.
    if (!before && isNew && passed.size === 0) throw new TooEarly(noSuchLoop(id));
    if (!before) break;
    if (passed.size === 0 && !owns(loop.principal, before.principal)) throw noSuchLoop(id);
    if (!isFinished(before)) return undefined;
    if (before.step > 0) return conversationAfter(before);
    passed.add(id);
    id = before.continues;
  }
  return [];
}
