import { isFinal } from '@parley/protocol';
import { loopInfo } from '../actions/see-loops.ts';
import { commandsFor } from '../commands/command.ts';
import type { ApiContext } from './api.ts';

const LISTED_LOOPS = 100;

export function getCommands(c: ApiContext) {
  const { caller, commands } = c.var.acting;
  return c.json(
    commandsFor(caller, commands).map(([name, { usage, help, custom }]) => {
      return { name, usage, help, pattern: custom?.pattern?.source ?? `^/${name}(?:\\s+(.*))?$` };
    }),
  );
}

export function getHealth(c: ApiContext) {
  const { bus, at, startedAt } = c.var.acting;
  const problems = bus.problems();
  const healthy = problems.length === 0;
  const health = {
    healthy,
    status: healthy ? 'running' : 'degraded',
    last_check: at,
    error_count: problems.length,
    last_error: problems.at(-1),
    uptime: (Date.now() - startedAt) * 1e6,
  };
  return c.json(health, healthy ? 200 : 503);
}

export async function getDebugState(c: ApiContext) {
  const { caller, loops, commands, config, startedAt } = c.var.acting;
  caller.require('view_any');
  const running = await loops.list((loop) => !isFinal(loop.state), LISTED_LOOPS);
  const { default_role, default_model, auto_continue } = config;
  return c.json({
    started: true,
    start_time: new Date(startedAt),
    uptime: `${Math.round((Date.now() - startedAt) / 1000)}s`,
    loop_count: await loops.countUnfinished(),
    command_count: commands.size,
    loops: running.map(loopInfo),
    commands: [...commands.keys()],
    config: { default_role, default_model: default_model || 'default', auto_continue, stream_name: 'USER' },
  });
}
