import { Denial } from '@parley/access';
import { HTTP_CHANNEL, looksLikeCommand, ParleyError, type UserMessage } from '@parley/protocol';
import { addCommand } from '../conversation.ts';
import type { Exchange, Handled } from '../exchange.ts';
import { requireStanding } from '../require-standing.ts';
import { storedReply } from '../responses.ts';
import { type Commands, splitWord } from './command.ts';

/** A message for a chosen agent comes from a general client, where a path or a comment can start with a slash too. */
export function isCommand(message: UserMessage, commands: Commands): boolean {
  if (!looksLikeCommand(message)) return false;
  const [word] = splitWord(message.content.trim());
  const isForChosenAgent = message.agent && message.channel_type === HTTP_CHANNEL;
  return !isForChosenAgent || commands.has(word.slice(1).toLowerCase());
}

/** Runs a command once. Its reply goes out after what it does, so a stored reply shows that all of it is done. */
export async function runCommand(received: Exchange): Promise<Handled> {
  const { conversations, conversationId, turnId: id } = received;
  const { state, changed } = await conversations.apply(conversationId, (known) =>
    addCommand(known, { id, at: received.at }),
  );
  const at = state?.commands?.find((command) => command.id === id)?.at ?? received.at;
  const exchange = { ...received, at, repeat: received.repeat || !changed };

  if (exchange.repeat && (await storedReply(exchange))) return {};
  await requireStanding(exchange);
  return { ...(await run(exchange)), repliesLast: true };
}

async function run(exchange: Exchange): Promise<Handled> {
  const { message, caller, commands, metrics } = exchange;
  const [word, argument] = splitWord(message.content.trim());
  const name = word.slice(1).toLowerCase();
  const command = commands.get(name);
  if (!command || (command.custom && !caller.isHuman)) {
    throw new ParleyError('unknown_command', `Unknown command ${word.slice(0, 40)}. Type /help for the list.`);
  }
  if (command.humansOnly && !caller.isHuman) {
    throw new Denial(
      { actor: caller.principal, needs: 'class human' },
      'Permission denied: only a person can do this.',
    );
  }
  if (command.needs) caller.require(...command.needs);

  const handled = await command.run(exchange, argument);
  metrics.commands.inc({ command: name });
  return { ...handled, reply: handled.reply && { final: true, ...handled.reply } };
}
