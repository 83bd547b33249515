// Holds the import rules: services share only subjects and buckets, and `protocol` does no I/O.
import { globSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

const root = process.argv[2] ?? '.';
const services = globSync('*', { cwd: join(root, 'services') });
const IMPORT = /(?:\bfrom|\bimport|\brequire)\s*\(?\s*['"]([^'"\n]+)['"]/g;

function breach(file: string, specifier: string): string | undefined {
  const home = file.split('/').slice(0, 2).join('/');
  if (specifier.startsWith('.')) {
    const target = join(dirname(file), specifier);
    const leaves = relative(home, target).startsWith('..') && target !== 'package.json';
    return leaves ? 'a relative import stays inside its own package' : undefined;
  }
  const [scope, name = '', ...deeper] = specifier.split('/');
  if (scope === '@parley' && deeper.length) return 'a package is imported through its entry';
  if (scope === '@parley' && services.includes(name) && home !== 'packages/cli') return 'only cli imports a service';
  if (scope === '@nats-io' && home !== 'packages/runtime') return 'only runtime speaks to NATS';
  if (home === 'packages/protocol' && !['zod', 'node:crypto'].includes(specifier)) return 'protocol does no I/O';
  return undefined;
}

const sources = globSync('{packages,services}/*/src/**/*.ts', { cwd: root }).filter(
  (file) => !file.endsWith('.test.ts'),
);
for (const file of sources) {
  for (const [, specifier = ''] of readFileSync(join(root, file), 'utf8').matchAll(IMPORT)) {
    const rule = breach(file, specifier);
    if (!rule) continue;
    console.error(`${file} imports ${specifier}, but ${rule}.`);
    process.exitCode = 1;
  }
}
