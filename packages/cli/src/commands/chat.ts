import { createInterface } from 'node:readline';
import { reasonOf } from '@parley/protocol';
import { openTerminalChannel, printable, type TalkOptions } from '../terminal-channel.ts';

export async function chat(options: TalkOptions): Promise<void> {
  const channel = await openTerminalChannel(options);
  const interactive = process.stdin.isTTY;
  const lines = createInterface({
    input: process.stdin,
    output: interactive ? process.stdout : undefined,
    prompt: '> ',
  });
  let [waiting, open] = [false, true];
  const prompt = () => interactive && open && lines.prompt();
  lines.on('close', () => {
    open = false;
  });
  lines.on('SIGINT', () => {
    if (!waiting) return lines.close();
    // A second Ctrl-C leaves, even if the mesh does not answer.
    waiting = false;
    channel.ask('/cancel').catch((error) => console.error(reasonOf(error)));
  });
  const leaving = new AbortController();
  if (interactive) lines.on('close', () => leaving.abort());

  if (interactive) console.log('Type a message, or /help. Ctrl-C cancels a turn and Ctrl-D leaves.');
  prompt();
  try {
    for await (const line of lines) {
      if (['/quit', '/exit'].includes(line.trim())) break;
      if (line.trim()) {
        waiting = true;
        const response = await channel.ask(line, { signal: leaving.signal });
        waiting = false;
        console[response.type === 'error' ? 'error' : 'log'](printable(response.content));
      }
      prompt();
    }
  } catch (error) {
    if (!leaving.signal.aborted) throw error;
  } finally {
    lines.close();
    await channel.close();
  }
}
