import { DEFAULT_DATA_DIR } from '@parley/runtime';
import type { GlobalOptions } from './services.ts';

/** What to type to run another command against the same mesh, the way that this one was run. */
export function commandLine(words: string, { config, dataDir }: GlobalOptions): string {
  const flags = [
    ...(config ? ['--config', config] : []),
    ...(dataDir === DEFAULT_DATA_DIR ? [] : ['--data-dir', dataDir]),
  ];
  return [launcher(), words, ...flags.map(quote)].join(' ');
}

function launcher(): string {
  const { npm_lifecycle_event: script, npm_package_name, npm_command } = process.env;
  if (npm_package_name === 'parley-mesh' && (script === 'start' || script === 'parley')) return 'npm run -s parley --';
  return npm_command === 'exec' ? 'npx parley' : 'parley';
}

export const quote = (word: string) => (/^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
