import { createInterface } from 'node:readline';
import { reasonOf } from '@parley/protocol';
import type { Command } from 'commander';
import { pipedScreen, terminalScreen } from '../chat-screen.ts';
import { printable } from '../print.ts';
import { responsePrinters } from '../print-responses.ts';
import { conversationOption, userOption } from '../shared-flags.ts';
import { openTerminalChannel, type TalkOptions } from '../terminal-channel.ts';

export function addChatCommand(parley: Command): void {
  parley
    .command('chat')
    .addOption(userOption())
    .addOption(conversationOption())
    .description('talk to the mesh; Ctrl-C cancels a turn and Ctrl-D leaves')
    .action((_, command) => chat(command.optsWithGlobals()));
}

async function chat(options: TalkOptions): Promise<void> {
  const channel = await openTerminalChannel(options);
  const interactive = process.stdin.isTTY;
  const lines = createInterface({ input: process.stdin, output: interactive ? process.stdout : undefined });
  const screen = lines.terminal ? terminalScreen(lines) : pipedScreen();
  const newPrinter = responsePrinters(screen);
  const leaving = new AbortController();
  const unanswered = new Set<Promise<void>>();
  let cancelling = false;
  let failure: unknown;

  /** Sends a line. Resolves when it is answered, or needs a decision, which may well be the next line. */
  function send(line: string): Promise<void> {
    return new Promise((resolve) => {
      const print = newPrinter();
      const asking = channel
        .ask(line, {
          signal: leaving.signal,
          stream: true,
          onProgress(response) {
            print(response);
            if (response.type === 'prompt') resolve();
          },
        })
        .then(print, (error) => {
          if (!leaving.signal.aborted) failure ??= error;
          lines.close();
        })
        .finally(() => {
          unanswered.delete(asking);
          cancelling = false;
          screen.setBusy(unanswered.size > 0);
          resolve();
        });
      unanswered.add(asking);
    });
  }

  lines.on('SIGINT', () => {
    // A second Ctrl-C leaves, even if the mesh does not answer.
    if (cancelling || !unanswered.size) return lines.close();
    cancelling = true;
    channel.ask('/cancel', { signal: leaving.signal }).then(
      ({ type, content }) => type === 'error' && screen.warn(printable(content)),
      (error) => leaving.signal.aborted || screen.warn(reasonOf(error)),
    );
  });

  if (interactive) console.log('Type a message, or /help. Ctrl-C cancels a turn and Ctrl-D leaves.');
  screen.setBusy(false);
  try {
    for await (const line of lines) {
      if (failure || ['/quit', '/exit'].includes(line.trim())) break;
      const sent = line.trim() && send(line);
      screen.setBusy(unanswered.size > 0);
      // A person may type on while a turn runs. A script expects its answers in order.
      if (!interactive) await sent;
    }
    if (interactive || failure) leaving.abort();
    await Promise.all(unanswered);
    if (failure) throw failure;
  } finally {
    lines.close();
    screen.endLine();
    await channel.close();
  }
}
