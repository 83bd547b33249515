import { highest, isAbove, type UserMessage } from '@parley/protocol';
import { conversationIdOf, loopIdsOf } from '../conversation.ts';
import type { Acting } from '../exchange.ts';

/** How many of a conversation's latest turns are asked what they have read. */
const LOOKED_BACK = 8;

/** An earlier answer that the client sends back is as sensitive as what its loop had read. The mark never drops. */
export async function carryClassification(
  { conversations, loops }: Acting,
  message: UserMessage,
): Promise<UserMessage> {
  const id = conversationIdOf(message);
  const known = await conversations.get(id);
  const recent = loopIdsOf(known).slice(-LOOKED_BACK);
  const earlier = await Promise.all(recent.map((each) => loops.stored(each)));
  const classification = highest(known?.classification, ...earlier.map((loop) => loop?.classification));
  if (isAbove(classification, known?.classification ?? 'public')) {
    await conversations.apply(id, (state = { turns: [] }) => ({
      state: { ...state, classification: highest(state.classification, classification) },
      publish: [],
    }));
  }
  return message.prior_messages?.length ? { ...message, classification } : message;
}
