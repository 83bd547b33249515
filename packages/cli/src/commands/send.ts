import { text as readAll } from 'node:stream/consumers';
import type { Response } from '@parley/client';
import { asText, isObject, ParleyError } from '@parley/protocol';
import type { Command } from 'commander';
import { commandLine, quote } from '../command-line.ts';
import { parseDuration } from '../parse-flags.ts';
import { printable } from '../print.ts';
import { conversationOption, userOption } from '../shared-flags.ts';
import { openTerminalChannel, type TalkOptions } from '../terminal-channel.ts';

export function addSendCommand(parley: Command): void {
  parley
    .command('send')
    .addOption(userOption())
    .addOption(conversationOption())
    .description('send one message and print the final answer')
    .argument('<text...>', 'the message, a command like /help, or - to read standard input')
    .option('--timeout <duration>', 'stop waiting after this long, like 30s', parseDuration)
    .option('--json', 'print the whole response as JSON')
    .action((words, _, command) => send(words.join(' '), command.optsWithGlobals()));
}

async function send(text: string, options: TalkOptions & { timeout?: number; json?: boolean }): Promise<void> {
  const content = text === '-' ? await readAll(process.stdin) : text;
  if (!content.trim()) throw new ParleyError('invalid_config', 'There is nothing to send. Try: parley send "hello"');

  const channel = await openTerminalChannel(options);
  const late = new AbortController();
  const tooLate = new ParleyError('unavailable', 'No answer came within --timeout. The work goes on: see /loops.');
  if (options.timeout) setTimeout(() => late.abort(tooLate), Math.min(options.timeout, 2 ** 31 - 1));
  try {
    const response = await channel.ask(content, {
      signal: late.signal,
      onProgress: (each) => tellOfApproval(each, options),
    });
    if (options.json) console.log(JSON.stringify(response));
    if (response.type === 'error') throw new Error(printable(response.content));
    if (!options.json) console.log(process.stdout.isTTY ? printable(response.content) : response.content);
  } finally {
    await channel.close();
  }
}

/** `send` takes no input, so the prompt's chat commands give way to ones for another terminal. */
export function tellOfApproval({ type, content, data, user_id = '' }: Response, options: TalkOptions): void {
  if (type !== 'prompt') return;
  if (!isObject(data)) {
    console.error(printable(content));
    return;
  }
  const call = `${quote(asText(data.call_id))} --user ${data.may_approve ? quote(user_id) : 'APPROVER'}`;
  const lines = [
    ...content.split('\n').filter((line) => !line.startsWith('/')),
    ...['approve', 'reject'].map((verb) => `  ${commandLine(`${verb} ${call}`, options)}`),
  ];
  console.error(printable(lines.join('\n')));
}
