import { Classification, deriveId, LoopId, Timestamp, type UserMessage } from '@parley/protocol';
import type { Decision } from '@parley/runtime';
import { z } from 'zod';

/** Enough to recognise a redelivery. An older repeat is recognised by its loop. */
export const REMEMBERED_TURNS = 32;

const Turn = z.object({
  /** Also the id of its task and its loop. */
  id: LoopId,
  at: Timestamp,
  continues: LoopId.optional(),
  /** It is a `/new`: no loop, and the end of what came before. */
  reset: z.boolean().optional(),
});
export type Turn = z.infer<typeof Turn>;

/** The latest turns of one user in one channel and thread. What was said is in the loops. */
export const Conversation = z.object({
  turns: z.array(Turn),
  /** The latest commands, so that one that is sent again does not act again. */
  commands: z.array(Turn.pick({ id: true, at: true })).optional(),
  /** The highest that any of its loops is known to have read. Kept only where the client sends the history. */
  classification: Classification.optional(),
});
export type Conversation = z.infer<typeof Conversation>;

export function conversationIdOf({ channel_type, channel_id, user_id, thread_id }: UserMessage): string {
  return deriveId('conversation', channel_type, channel_id, user_id, thread_id);
}

/** Adds a turn, once. With `follows`, it continues the turn before it. */
export function addTurn(conversation: Conversation | undefined, turn: Turn, follows: boolean): Decision<Conversation> {
  const turns = conversation?.turns ?? [];
  if (turns.some(({ id }) => id === turn.id)) return { publish: [] };
  const last = turns.at(-1);
  const added = follows && last && !last.reset ? { ...turn, continues: last.id } : turn;
  return { state: { ...conversation, turns: [...turns, added].slice(-REMEMBERED_TURNS) }, publish: [] };
}

export function dropTurn(conversation: Conversation | undefined, { id, at }: Turn): Decision<Conversation> {
  const turns = conversation?.turns.filter((turn) => turn.reset || turn.id !== id || turn.at !== at) ?? [];
  return {
    state: conversation && turns.length < conversation.turns.length ? { ...conversation, turns } : undefined,
    publish: [],
  };
}

export function addCommand(conversation: Conversation | undefined, command: Turn): Decision<Conversation> {
  const { turns = [], commands = [] } = conversation ?? {};
  if (commands.some(({ id }) => id === command.id)) return { publish: [] };
  return { state: { ...conversation, turns, commands: [...commands, command].slice(-REMEMBERED_TURNS) }, publish: [] };
}

/** The conversation's loops, oldest first. */
export function loopIdsOf(conversation: Conversation | undefined): string[] {
  return (conversation?.turns ?? []).filter((turn) => !turn.reset).map((turn) => turn.id);
}
