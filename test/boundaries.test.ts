import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { finished, ROOT, start } from './support/process.ts';
import { scratchDir } from './support/scratch.ts';

test('the import check names each breach, and nothing else', async () => {
  const root = scratchDir();
  const allowed = { 'packages/cli/src/ok.ts': '@parley/one', 'services/two/src/ok.ts': '@parley/runtime' };
  const breaches = {
    'services/one/src/a.ts': '@parley/two',
    'services/one/src/b.ts': '../../two/src/ok.ts',
    'services/one/src/c.ts': '@nats-io/kv',
    'packages/runtime/src/d.ts': '@parley/one',
    'packages/protocol/src/e.ts': 'node:fs',
  };
  for (const [file, specifier] of Object.entries({ ...allowed, ...breaches })) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), `import { x } from '${specifier}';`);
  }
  const { code, stderr } = await finished(start(process.execPath, [join(ROOT, 'scripts/check-boundaries.ts'), root]));
  expect(code).toBe(1);
  expect(stderr.match(/^\S+\.ts/gm).sort()).toEqual(Object.keys(breaches).sort());
});
