import type { CommandContext } from '@parley/client';
import { Id, type LoopEntity, ParleyError, reasonOf } from '@parley/protocol';
import { within } from '@parley/runtime';
import { z } from 'zod';
import { loopInfo } from '../actions/see-loops.ts';
import type { Exchange, Handled } from '../exchange.ts';
import { PERMISSIONS } from '../settings.ts';
import { submitTask } from '../submit-task.ts';
import { withdrawTurn } from '../turns.ts';
import type { Command } from './command.ts';
import type { CustomCommand } from './load-custom.ts';
import { activeLoops, isRunning, recentLoops } from './recent-loops.ts';

const Task = z.object({ prompt: z.string().regex(/\S/, 'must not be empty'), role: Id.optional() });
type Task = z.infer<typeof Task>;

const Answer = z.union([
  z.undefined(),
  z.string().transform((content) => ({ content, data: undefined })),
  z.object({
    content: z.string(),
    // Copied now, so that what JSON cannot hold fails the command and not the reply.
    data: z
      .unknown()
      .optional()
      .transform((data): unknown => JSON.parse(JSON.stringify(data) ?? 'null') ?? undefined),
  }),
]);

export function customCommand(definition: CustomCommand): Command {
  const { name, usage = `/${name}`, help, pattern, permission, requireLoop } = definition;

  async function run(exchange: Exchange, argument: string): Promise<Handled> {
    // Its task is stored, so it has run.
    if (await exchange.loops.find(exchange.turnId)) return {};
    const words = argument.split(/\s+/).filter(Boolean);
    const matched = pattern ? pattern.exec(`/${name} ${argument}`.trim())?.slice(1) : words;
    if (!matched) throw new ParleyError('invalid_message', `That is not how /${name} is used. Type: ${usage}`);
    const loop = (await recentLoops(exchange)).find(isRunning);
    if (requireLoop && !loop) {
      throw new ParleyError('loop_not_found', `/${name} needs a running loop, and this conversation has none.`);
    }

    // A group that took no part in the match is undefined.
    const args = matched.map((each) => each ?? '');
    const { answer, task } = await runGuarded(definition, exchange, args, loop);
    if (!task) {
      await withdrawTurn(exchange);
      return { reply: { type: 'text', content: 'Done.', ...answer } };
    }
    const submitted = await submitTask(exchange, task);
    const reply = submitted.reply && { ...submitted.reply, ...answer, final: undefined };
    return { ...submitted, reply };
  }

  return { usage, help, needs: permission && [permission], custom: { pattern }, run };
}

async function runGuarded(definition: CustomCommand, exchange: Exchange, args: string[], loop?: LoopEntity) {
  const { message, caller, config, turnId } = exchange;
  const log = exchange.log.child({ command: definition.name });
  const late = new AbortController();
  let task: Task | undefined;
  const context: CommandContext = {
    message: structuredClone(message),
    args,
    loop: loop && loopInfo(loop),
    idempotencyKey: turnId,
    signal: late.signal,
    log,
    hasPermission: (permission) => PERMISSIONS.includes(permission) && caller.may(permission),
    loops: async () => (await activeLoops(exchange)).map(loopInfo),
    submit(given) {
      if (task) throw new Error('a command submits at most one task');
      task = Task.parse(given);
      return turnId;
    },
  };

  async function run() {
    const answer = Answer.parse(await definition.run(context));
    return { answer, task };
  }

  try {
    const outcome = await within(config.command_timeout, run());
    if (outcome) return outcome;
    late.abort();
    throw new Error('it took longer than command_timeout');
  } catch (error) {
    log.error({ reason: reasonOf(error) }, 'command failed');
    const problem = late.signal.aborted ? 'did not finish in time' : 'failed';
    throw new ParleyError(
      'command_failed',
      `/${definition.name} ${problem}. An operator can find the cause in the log.`,
    );
  }
}
