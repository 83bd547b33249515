import { type AskOptions, openChannel, type Response } from '@parley/client';
import { ParleyError } from '@parley/protocol';
import { findNats } from '@parley/runtime';
import { notRunning } from './open-bus.ts';
import { loginName } from './operator.ts';
import { configFrom, type GlobalOptions } from './services.ts';

/** A running mesh acknowledges a message at once, or after a dead replica's ack wait. */
const SILENCE_MS = 15_000;

export interface TalkOptions extends GlobalOptions {
  user?: string;
  conversation?: string;
}

/** One conversation with the mesh, as the channel type `cli`. */
export async function openTerminalChannel(options: TalkOptions) {
  const config = configFrom(options);
  const channel = await openChannel('cli', findNats(config)).catch((error) => notRunning(config, error));
  const speaker = { user_id: options.user ?? loginName(), channel_id: options.conversation ?? crypto.randomUUID() };

  return {
    close: channel.close,
    async ask(content: string, { signal, onProgress, stream }: AskOptions = {}): Promise<Response> {
      const silence = new AbortController();
      const problem = 'The message is stored, but agentic-dispatch has not answered. Run parley doctor to see why.';
      const timer = setTimeout(() => silence.abort(new ParleyError('unavailable', problem)), SILENCE_MS);
      try {
        return await channel.ask(
          { ...speaker, content },
          {
            signal: AbortSignal.any([silence.signal, ...(signal ? [signal] : [])]),
            stream,
            onProgress(response) {
              clearTimeout(timer);
              onProgress?.(response);
            },
          },
        );
      } finally {
        clearTimeout(timer);
      }
    },
  };
}
