import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const FILES = ['console.js', 'console.css'];

/** The console's script and style. The package has them built; in a checkout they are built when first asked for. */
export async function consoleFiles(): Promise<Map<string, string>> {
  const built = (name: string) => join(import.meta.dirname, name);
  if (FILES.map(built).every(existsSync))
    return new Map(FILES.map((name) => [name, readFileSync(built(name), 'utf8')]));
  const { build } = await import('esbuild');
  const entryPoints = { console: join(import.meta.dirname, '../console/main.tsx') };
  const { outputFiles } = await build({
    entryPoints,
    bundle: true,
    minify: true,
    format: 'esm',
    outdir: '.',
    write: false,
  });
  return new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
}
