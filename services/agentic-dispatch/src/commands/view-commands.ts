import { Denial } from '@parley/access';
import { isAbove, type LoopEntity, ParleyError, trajectoryOf } from '@parley/protocol';
import { explainWait } from '../actions/explain-wait.ts';
import { loopInfo, seeLoop, seeLoops } from '../actions/see-loops.ts';
import type { Exchange } from '../exchange.ts';
import type { Reply } from '../responses.ts';
import { describeLoop, describeTrajectory } from '../text/describe-loop.ts';
import { inert } from '../text/inert.ts';
import { type Command, say } from './command.ts';
import { activeLoops, currentLoop } from './recent-loops.ts';

const LISTED_ALL = 100;
const NO_LOOP = 'This conversation has no loop yet. Send a message to start one.';

const needs: Command['needs'] = ['view', 'view_any'];

/** A loop's steps and waiting calls show what it has read, so they are under the same ceiling as its answer. */
async function chosenLoop(exchange: Exchange, id: string): Promise<LoopEntity | undefined> {
  const loop = await (id ? seeLoop(exchange, id) : currentLoop(exchange));
  if (!loop?.ceiling || !isAbove(loop.classification, loop.ceiling) || exchange.caller.may('view_any')) return loop;
  const attempt = { actor: exchange.caller.principal, needs: 'view_any', loop_id: loop.id };
  throw new Denial(attempt, 'Permission denied: that loop has read data above your ceiling.');
}

/** Runs a command on the named loop, or else on the conversation's current one. */
function onLoop(show: (loop: LoopEntity, exchange: Exchange) => Reply | Promise<Reply>): Command['run'] {
  return async (exchange, id) => {
    const loop = await chosenLoop(exchange, id);
    if (!loop) return say(NO_LOOP);
    return { reply: { ...(await show(loop, exchange)), in_reply_to: loop.id } };
  };
}

export const viewCommands = {
  status: {
    usage: '/status [loop_id]',
    help: 'Show how the current or the named loop stands, and what it waits for',
    needs,
    run: onLoop(async (loop, exchange) => {
      const content = describeLoop(loop, await explainWait(exchange, loop));
      return { type: 'status', content, data: loopInfo(loop) };
    }),
  },

  loops: {
    usage: '/loops [all]',
    help: 'List your active loops, or the latest of all that you may see',
    needs,
    async run(exchange, argument) {
      const all = argument.toLowerCase() === 'all';
      if (argument && !all) throw new ParleyError('invalid_message', 'Type /loops, or /loops all.');
      const found = await (all ? seeLoops(exchange, { limit: LISTED_ALL }) : activeLoops(exchange));
      const lines = found.map(({ id, state, started_at, principal }) =>
        [id, state, `since ${started_at}`, ...(all ? [inert(principal.id)] : [])].join('  '),
      );
      const [heading, none] = all ? ['Loops:', 'No loops.'] : ['Active loops:', 'No active loops.'];
      return say(lines.length ? [heading, ...lines].join('\n') : none, found.map(loopInfo));
    },
  },

  trajectory: {
    usage: '/trajectory [loop_id]',
    help: 'Show the steps of the current or the named loop',
    needs,
    run: onLoop((loop) => {
      const data = trajectoryOf(loop);
      return { type: 'text', content: describeTrajectory(data), data };
    }),
  },
} satisfies Record<string, Command>;
