import { ParleyError, reasonOf } from '@parley/protocol';
import { CommanderError } from 'commander';
import { program } from './program.ts';

/** 0 done, 1 failed, 2 bad usage or configuration. */
function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  return error instanceof ParleyError && error.code === 'invalid_config' ? 2 : 1;
}

// A reader that has seen enough, like `head`, closes the pipe. That is no failure.
process.stdout.on('error', () => {});

try {
  await program().parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) console.error(reasonOf(error).replace(/^/gm, 'parley: '));
  process.exitCode = exitCodeOf(error);
}
// Work that a shutdown cut off must not keep the process alive.
process.stdout.write('', () => process.exit());
