import module from 'node:module';

// The cache (Node 22 and later) shortens every start after the first, but only for what is imported after it is on.
module.enableCompileCache?.();
const { runCommand } = await import('./run-command.ts');

// A reader that has seen enough, like `head`, closes the pipe. That is no failure.
process.stdout.on('error', () => {});

const code = await runCommand();
// Work that a shutdown cut off must not keep the process alive.
process.stdout.write('', () => process.exit(code));
