import { ParleyError } from '@parley/protocol';
import type { Exchange, Handled } from '../exchange.ts';
import { splitWord } from './command.ts';

export const isCommand = (content: string) => content.trimStart().startsWith('/');

export async function runCommand(exchange: Exchange): Promise<Handled> {
  const { message, caller, commands, metrics } = exchange;
  const [word, argument] = splitWord(message.content.trim());
  const name = word.slice(1).toLowerCase();
  const command = commands.get(name);
  if (!command || (command.custom && caller.isPartner)) {
    throw new ParleyError('unknown_command', `Unknown command ${word.slice(0, 40)}. Type /help for the list.`);
  }
  if (command.needs) caller.require(...command.needs);

  const handled = await command.run(exchange, argument);
  metrics.commands.inc({ command: name });
  return { ...handled, reply: handled.reply && { final: true, ...handled.reply } };
}
