import { isFinal, type LoopEntity, ParleyError, subjects } from '@parley/protocol';
import { addTurn, loopIdsOf } from './conversation.ts';
import type { Exchange, Handled } from './exchange.ts';
import { hiddenLoop } from './loop-directory.ts';
import type { Permission } from './permissions.ts';

const LISTED_IN_CHAT = 20;

export interface Command {
  usage: string;
  help: string;
  /** The caller needs one of these. */
  needs?: [Permission, ...Permission[]];
  run(exchange: Exchange, argument: string): Promise<Handled> | Handled;
}

const say = (content: string): Handled => ({ reply: { type: 'text', content } });

export const commands: Map<string, Command> = new Map<string, Command>(
  Object.entries({
    help: {
      usage: '/help',
      help: 'Show available commands',
      run({ caller }): Handled {
        const allowed = [...commands.values()].filter(({ needs }) => !needs || needs.some((each) => caller.may(each)));
        return say(['Available commands:', ...allowed.map(({ usage, help }) => `${usage} - ${help}`)].join('\n'));
      },
    },

    status: {
      usage: '/status [loop_id]',
      help: 'Show the status of the current or the named loop',
      needs: ['view', 'view_any'],
      async run(exchange, id) {
        const recent = id ? [] : await recentLoops(exchange);
        const loop = id ? await exchange.loops.find(id) : (recent.find(isRunning) ?? recent.at(-1));
        if (id && !(loop && exchange.caller.maySee(loop))) throw hiddenLoop(id, 'see');
        if (!loop) return say('This conversation has no loop yet. Send a message to start one.');
        return { reply: { type: 'status', content: describe(loop), in_reply_to: loop.id } };
      },
    },

    loops: {
      usage: '/loops',
      help: 'List your active loops',
      needs: ['view', 'view_any'],
      async run(exchange) {
        const { loops, caller } = exchange;
        const stored = await loops.list((loop) => isRunning(loop) && caller.owns(loop), LISTED_IN_CHAT);
        const accepted = (await recentLoops(exchange)).filter(isRunning);
        const active = new Map([...stored, ...accepted].map((loop) => [loop.id, loop]));
        const lines = [...active.values()].map((loop) => `${loop.id}  ${loop.state}  since ${loop.started_at}`);
        return say(lines.length ? ['Active loops:', ...lines].join('\n') : 'No active loops.');
      },
    },

    cancel: {
      usage: '/cancel [loop_id]',
      help: 'Cancel the current or the named loop',
      needs: ['cancel_own', 'cancel_any'],
      async run(exchange, id) {
        const { loops, caller, message, turnId, at } = exchange;
        const loop = id ? await loops.find(id) : (await recentLoops(exchange)).find(isRunning);
        if (id && !(loop && caller.mayCancel(loop))) throw hiddenLoop(id, 'cancel');
        if (!loop) return say('No loop is active in this conversation.');
        if (!isRunning(loop)) return say(`Loop ${loop.id} has already ended: ${loop.state}.`);

        const { user_id, channel_type, channel_id } = message;
        const signal = { signal_id: turnId, loop_id: loop.id, user_id, channel_type, channel_id, timestamp: at };
        return {
          reply: { type: 'status', content: `Cancel signal sent to loop ${loop.id}`, in_reply_to: loop.id },
          publish: [subjects.agentSignal.message({ ...signal, type: 'cancel', principal: caller.principal })],
        };
      },
    },

    new: {
      usage: '/new',
      help: 'Start a new conversation, without the history so far',
      async run({ conversations, conversationId, turnId, at }) {
        await conversations.apply(conversationId, (state) => addTurn(state, { id: turnId, at, reset: true }, false));
        return say('Your next message starts a new conversation.');
      },
    },
  } satisfies Record<string, Command>),
);

export const isCommand = (content: string) => content.trimStart().startsWith('/');

export async function runCommand(exchange: Exchange): Promise<Handled> {
  const line = exchange.message.content.trim();
  const [word = ''] = line.split(/\s/, 1);
  const name = word.slice(1).toLowerCase();
  const command = commands.get(name);
  if (!command)
    throw new ParleyError('unknown_command', `Unknown command ${word.slice(0, 40)}. Type /help for the list.`);
  if (command.needs) exchange.caller.require(...command.needs);

  const handled = await command.run(exchange, line.slice(word.length).trim().slice(0, 300));
  exchange.metrics.commands.inc({ command: name });
  return { ...handled, reply: handled.reply && { ...handled.reply, final: true } };
}

const isRunning = (loop: { state: string }) => !isFinal(loop.state);

/** Oldest first. */
async function recentLoops({ conversations, conversationId, loops }: Exchange): Promise<LoopEntity[]> {
  const ids = loopIdsOf(await conversations.get(conversationId));
  return (await Promise.all(ids.map((id) => loops.find(id)))).filter((loop) => loop !== undefined);
}

function describe(loop: LoopEntity): string {
  return [
    `Loop: ${loop.id}`,
    `State: ${loop.state}`,
    `Started: ${loop.started_at}`,
    `Iterations: ${loop.iterations}`,
    `Tokens: ${loop.tokens_in} in, ${loop.tokens_out} out`,
  ].join('\n');
}
