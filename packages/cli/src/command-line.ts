import { DEFAULT_DATA_DIR } from '@parley/runtime';
import type { GlobalOptions } from './services.ts';

/** What to type to run another command against the same mesh, the way that this one was run. */
export function commandLine(words: string, { config, dataDir }: GlobalOptions): string {
  const inCheckout =
    ['start', 'parley'].includes(process.env.npm_lifecycle_event ?? '') &&
    process.env.npm_package_name === 'parley-mesh';
  const parley = inCheckout ? 'npm run -s parley --' : process.env.npm_command === 'exec' ? 'npx parley' : 'parley';
  const flags = [
    ...(config ? ['--config', config] : []),
    ...(dataDir === DEFAULT_DATA_DIR ? [] : ['--data-dir', dataDir]),
  ];
  return [parley, words, ...flags.map(quote)].join(' ');
}

export const quote = (word: string) => (/^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
