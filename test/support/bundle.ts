import { copyFileSync, globSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { consoleFiles } from '../../services/control/src/bundle-console.ts';

const ROOT = join(import.meta.dirname, '../..');

/**
 * The tests start the `parley` command hundreds of times, and as one bundle it starts in a third of the time.
 * `package.test.ts` runs the sources and the released build as they are.
 */
export default async function bundle() {
  const outdir = join(ROOT, `.test-build-${process.pid}`);
  const entries = ['packages/cli/src/main.ts', ...globSync('services/*/src/*-process.ts', { cwd: ROOT })];
  await build({
    absWorkingDir: ROOT,
    entryPoints: Object.fromEntries(entries.map((file) => [basename(file, '.ts'), file])),
    external: ['@agntcy/*', '@grpc/*', 'esbuild'],
    // Bundled CommonJS packages still require Node's own modules.
    banner: { js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);" },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    outdir,
  });
  copyFileSync(join(ROOT, 'services/directory-bridge/src/grpc/directory.proto'), join(outdir, 'directory.proto'));
  for (const [name, text] of await consoleFiles()) writeFileSync(join(outdir, name), text);
  process.env.PARLEY_TEST_MAIN = join(outdir, 'main.js');
  return () => rmSync(outdir, { recursive: true });
}
