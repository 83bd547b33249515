import { ParleyError, reasonOf } from '@parley/protocol';
import { CommanderError } from 'commander';
import { program } from './program.ts';

/** 0 done, 1 failed, 2 bad usage or configuration. */
function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  return error instanceof ParleyError && error.code === 'invalid_config' ? 2 : 1;
}

/** Runs the command that the arguments name, and returns its exit code. A failure is told in words, not as a stack. */
export async function runCommand(): Promise<number> {
  try {
    await program().parseAsync();
    return 0;
  } catch (error) {
    if (!(error instanceof CommanderError)) console.error(reasonOf(error).replace(/^/gm, 'parley: '));
    return exitCodeOf(error);
  }
}
