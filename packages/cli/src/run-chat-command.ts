import type { Command } from 'commander';
import { printable } from './print.ts';
import { openTerminalChannel, type TalkOptions } from './terminal-channel.ts';

/** Carries out a command as a line of chat, so that the same code checks the same permissions. */
export async function runChatCommand(line: string, command: Command): Promise<void> {
  const options = command.optsWithGlobals<TalkOptions & { json?: boolean }>();
  const channel = await openTerminalChannel(options);
  try {
    const { type, code, content, data } = await channel.ask(line.trim());
    const hint = code === 'permission_denied' ? ' Choose who is speaking with --user.' : '';
    if (type === 'error') throw new Error(printable(content) + hint);
    console.log(options.json ? JSON.stringify(data) : printable(content));
  } finally {
    await channel.close();
  }
}
