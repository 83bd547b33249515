// Readies a checkout: installs it, and builds dist/ again if a package has changed, because the examples import it.
import './install.mjs';
import { readdirSync, statSync } from 'node:fs';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (dir) => (modified(dir) ? readdirSync(dir, { recursive: true }).map((file) => `${dir}/${file}`) : []);

const built = modified('dist/types/index.d.ts');
const sources = readdirSync('packages').flatMap((name) => filesIn(`packages/${name}/src`));
if (sources.some((file) => modified(file) > built)) await import('./build.mjs');
