import type { LoopEntity } from '@parley/protocol';
import { type SignalType, signalLoop } from '../actions/signal-loop.ts';
import type { Exchange } from '../exchange.ts';
import { type Command, say } from './command.ts';
import { isRunning, recentLoops } from './recent-loops.ts';

export const signalCommands = {
  cancel: signalCommand('cancel', 'Cancel the current or the named loop'),
  pause: signalCommand('pause', 'Hold the current or the named loop before its next step'),
  resume: signalCommand('resume', 'Let a paused loop go on'),
};

function signalCommand(type: SignalType, help: string): Command {
  return {
    usage: `/${type} [loop_id]`,
    help,
    needs: ['cancel_own', 'cancel_any'],
    async run(exchange, id) {
      const loop_id = id || (await loopMeant(exchange, type))?.id;
      if (!loop_id) return say('No loop is active in this conversation.');

      const { channel_type, channel_id } = exchange.message;
      const request = { type, loop_id, signal_id: exchange.turnId, channel_type, channel_id };
      const { accepted, message, publish } = await signalLoop(exchange, request);
      return accepted ? { reply: { type: 'status', content: message, in_reply_to: loop_id }, publish } : say(message);
    },
  };
}

async function loopMeant(exchange: Exchange, type: SignalType): Promise<LoopEntity | undefined> {
  // A redelivered /cancel may have ended its loop already, and must not move on to the one queued behind it.
  const endedSince = ({ completed_at = '' }: LoopEntity) => Date.parse(completed_at) >= Date.parse(exchange.at);
  const running = (await recentLoops(exchange)).filter(
    (loop) => isRunning(loop) || (exchange.repeat && endedSince(loop)),
  );
  return running.find(({ state }) => type === 'resume' && state === 'paused') ?? running[0];
}
