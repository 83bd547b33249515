import { isFinal, type LoopEntity } from '@parley/protocol';
import { loopIdsOf } from '../conversation.ts';
import type { Exchange } from '../exchange.ts';

const LISTED_ACTIVE = 20;

export const isRunning = (loop: { state: string }) => !isFinal(loop.state);

/** The loops of the message's conversation, oldest first. */
export async function recentLoops({ conversations, conversationId, loops }: Exchange): Promise<LoopEntity[]> {
  const ids = loopIdsOf(await conversations.get(conversationId));
  return (await Promise.all(ids.map((id) => loops.find(id)))).filter((loop) => loop !== undefined);
}

/** The loop that the conversation waits for, or else its latest. */
export async function currentLoop(exchange: Exchange): Promise<LoopEntity | undefined> {
  const recent = await recentLoops(exchange);
  return recent.find(isRunning) ?? recent.at(-1);
}

/** The caller's unfinished loops, with those of this conversation that agentic-loop has not taken yet. */
export async function activeLoops(exchange: Exchange): Promise<LoopEntity[]> {
  const stored = await exchange.loops.list((loop) => isRunning(loop) && exchange.caller.owns(loop), LISTED_ACTIVE);
  const accepted = (await recentLoops(exchange)).filter(isRunning);
  return [...new Map([...stored, ...accepted].map((loop) => [loop.id, loop])).values()];
}
