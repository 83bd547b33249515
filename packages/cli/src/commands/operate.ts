import { openTerminalChannel, printable, type TalkOptions } from '../terminal-channel.ts';

type Options = TalkOptions & { json?: boolean };

export const loops = (options: Options) => runChatCommand('/loops all', options);

export const trajectory = (loopId: string, options: Options) => runChatCommand(`/trajectory ${loopId}`, options);

export const approvals = (callId: string | undefined, options: Options) =>
  runChatCommand(`/approvals ${callId ?? ''}`, options);

export const approve = (callId: string, options: Options & { arguments?: string }) =>
  runChatCommand(options.arguments ? `/modify ${callId} ${options.arguments}` : `/approve ${callId}`, options);

export const reject = (callId: string, options: Options & { reason?: string }) =>
  runChatCommand(`/reject ${callId} ${options.reason ?? ''}`, options);

/** These go over the bus as chat commands, so the same code checks the same permissions. */
export async function runChatCommand(line: string, options: Options): Promise<void> {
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
