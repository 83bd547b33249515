import { isRunId } from '@parley/protocol';
import { addTurn, dropTurn, REMEMBERED_TURNS, type Turn } from './conversation.ts';
import type { Exchange } from './exchange.ts';

/** Whether this very message recorded a turn. A copy that was stored at another time, or a command, was checked for something else. */
export async function wasLetIn({ conversations, conversationId, turnId, at }: Exchange): Promise<boolean> {
  const { turns = [], commands = [] } = (await conversations.get(conversationId)) ?? {};
  return turns.some((turn) => turn.id === turnId && turn.at === at) && !commands.some(({ id }) => id === turnId);
}

export async function isKnown({ conversations, conversationId, loops, turnId }: Exchange): Promise<boolean> {
  const conversation = await conversations.get(conversationId);
  return conversation?.turns.some(({ id }) => id === turnId) || Boolean(await loops.stored(turnId));
}

/** A command can be cut off between its turn and its task. If it then makes no task, the next turn must not wait for one. */
export async function withdrawTurn({ conversations, conversationId, turnId: id, at, repeat }: Exchange): Promise<void> {
  if (repeat) await conversations.apply(conversationId, (known) => dropTurn(known, { id, at }));
}

/** Returns nothing for a repeat of a turn so old that only its loop remembers it. */
export async function recordTurn(exchange: Exchange): Promise<{ turn: Turn; isNew: boolean } | undefined> {
  const { message, config, conversations, conversationId, loops, turnId, at } = exchange;
  const fresh = { id: turnId, at, continues: isRunId(message.reply_to) ? undefined : message.reply_to };
  const follows = config.auto_continue && !message.reply_to && !message.prior_messages;

  // A conversation that has forgotten turns must first ask whether this one is among them. A withdrawal leaves it one short.
  const isShort = (turns = 0) => turns < REMEMBERED_TURNS - 1;
  let stored = await conversations.apply(conversationId, (state) =>
    isShort(state?.turns.length) ? addTurn(state, fresh, follows) : { publish: [] },
  );
  const recorded = () => stored.state?.turns.find(({ id }) => id === turnId);
  if (!recorded()) {
    if (await loops.stored(turnId)) return undefined;
    stored = await conversations.apply(conversationId, (state) => addTurn(state, fresh, follows));
  }
  return { turn: recorded() ?? fresh, isNew: stored.changed };
}
