import { spawnSync } from 'node:child_process';

/** Whether this machine has a tool, judged by a command that contacts nothing. */
export const hasTool = (command, ...args) => spawnSync(command, args, { stdio: 'ignore' }).status === 0;
