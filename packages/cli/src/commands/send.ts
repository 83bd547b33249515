import { text as readAll } from 'node:stream/consumers';
import { ParleyError } from '@parley/protocol';
import { openTerminalChannel, printable, type TalkOptions } from '../terminal-channel.ts';

export async function send(text: string, options: TalkOptions & { timeout?: number; json?: boolean }): Promise<void> {
  const content = text === '-' ? await readAll(process.stdin) : text;
  if (!content.trim()) throw new ParleyError('invalid_config', 'There is nothing to send. Try: parley send "hello"');

  const channel = await openTerminalChannel(options);
  const late = new AbortController();
  const tooLate = new ParleyError('unavailable', 'No answer came within --timeout. The work goes on: see /loops.');
  if (options.timeout) setTimeout(() => late.abort(tooLate), Math.min(options.timeout, 2 ** 31 - 1));
  try {
    const response = await channel.ask(content, { signal: late.signal });
    if (options.json) console.log(JSON.stringify(response));
    if (response.type === 'error') throw new Error(printable(response.content));
    if (!options.json) console.log(process.stdout.isTTY ? printable(response.content) : response.content);
  } finally {
    await channel.close();
  }
}
