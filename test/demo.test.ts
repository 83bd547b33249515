import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parley } from './support/process.ts';
import { scratchDir, slowTest } from './support/scratch.ts';

test('parley demo shows the quote, what was held back, a refusal and two verified logs, and leaves nothing behind', async () => {
  const dir = scratchDir();
  const { code, stdout, stderr } = await parley(['demo'], { cwd: dir, env: { TMPDIR: dir } });
  expect([code, stderr]).toEqual([0, '']);
  for (const words of [
    'a script, not a language model',
    'Globex quotes 620 EUR to Lyon',
    /withheld: +customer\.name, customer\.email/,
    'pseudonymised: customer.id',
    '[operation_not_allowed]',
    /acme +Verified.*\n +globex +Verified/,
  ]) {
    expect(stdout).toMatch(words);
  }
  expect(stdout).not.toMatch(/C-7731|example\.com|1840/);
  expect(readdirSync(dir).filter((name) => /parley/.test(name))).toEqual([]);
}, 120_000);

test('parley demo workflow gets the same result, with no step repeated, when each mesh is killed in the middle', async () => {
  const { code, stdout, stderr } = await parley(['demo', 'workflow', '--kill'], { cwd: scratchDir() });
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(
    /SIGKILL for initech.*SIGKILL for acme and globex.*"order_id":"G-480".*called once.*commitment/s,
  );
  expect(stdout).not.toMatch('7351');
}, 240_000);

slowTest(
  'parley demo learning trains across three meshes until their privacy budgets are spent',
  async () => {
    const { code, stdout, stderr } = await parley(['demo', 'learning'], { cwd: scratchDir() });
    expect([code, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(
      /with 2200 samples.*failures\.v1\.json.*epsilon 3\.00 of 3 is spent.*globex: Its privacy budget is spent/s,
    );
  },
  240_000,
);
