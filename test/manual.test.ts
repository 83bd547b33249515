import { globSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { program } from '../packages/cli/src/program.ts';
import { finished, ROOT, start } from './support/process.ts';
import { scratchDir } from './support/scratch.ts';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const PAGES = globSync(['README.md', 'docs/**/*.md', 'examples/*/README.md'], { cwd: ROOT });
const blocksIn = (page, language) =>
  [...read(page).matchAll(new RegExp(`^ *\`\`\`${language}\\n(.*?)^ *\`\`\``, 'gms'))].map(([, text]) => text);

test("the manual's first pages work, typed into a shell", { timeout: 120_000 }, async () => {
  const cwd = scratchDir();
  writeFileSync(join(cwd, 'parley.yaml'), 'http: { port: 0 }');
  writeFileSync(join(cwd, 'parley'), `#!/bin/sh\nexec "${process.execPath}" "${process.env.PARLEY_TEST_MAIN}" "$@"\n`, {
    mode: 0o755,
  });
  const options = { cwd, env: { PATH: `${cwd}:${process.env.PATH}` } };
  const [up, ...rest] = ['getting-started', 'audit', 'proofs'].flatMap((page) => blocksIn(`docs/${page}.md`, 'sh'));
  await start('sh', ['-c', `exec ${up.replace('&', '')}`], options).prints('Parley is ready.');

  // One organisation plays issuer and holder.
  const script = rest
    .join('')
    .replace('parley proof add', 'cp stock.json north.json; cp stock.json south.json; $&')
    .replace(/\w+\.jwks/g, 'keys.json');
  const { code, stdout, stderr } = await finished(start('sh', ['-ec', script], options));
  expect(code, stderr).toBe(0);
  expect(stdout).toMatch(
    /You said: hello.*task\.completed.*Verified.*is in the range.*"figure":14702.*hides 7351.*"attributes":\{"iso_9001":true\}/s,
  );
});

test('every other command in it has the words and flags of a real one', async () => {
  const lines = PAGES.flatMap((page) => blocksIn(page, 'sh'))
    .join('')
    .replaceAll('\\\n', ' ')
    .replace(/ #.*/g, '');
  const commands = [
    ...lines.matchAll(/(?<!-n)(?:^|[\s(])parley (?:-- )?([a-z](?:'[^']*'|"[^"]*"|[^\n&|;<>)])*)/gm),
  ].map(([, words]) => words);
  for (const words of commands) {
    const parley = program();
    (function disarm(command) {
      command.exitOverride().configureOutput({ writeErr() {} });
      if (!command.commands.length) command.action(() => {});
      for (const each of command.commands) disarm(each);
    })(parley);
    const args = words.match(/'[^']*'|"[^"]*"|\S+/g).map((word) => word.replace(/^['"$]|['"]$/g, ''));
    await expect(parley.parseAsync(args, { from: 'user' }), words).resolves.toBe(parley);
  }
  expect(commands.length).toBeGreaterThan(50);
});

test('its links lead to a file, and to a heading in it', () => {
  const anchorsIn = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, text]) =>
      text
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, file, anchor]) => {
      const path = file ? resolve(ROOT, dirname(page), file) : join(ROOT, page);
      return globSync(path).length && (!anchor || anchorsIn(path).includes(anchor)) ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test.each([
  ['parley', 'examples/**/parley.yaml'],
  ['partner', 'examples/**/policy/partners/*.yaml'],
  ['sharing', 'examples/**/sharing/*.yaml'],
  ['contract', 'examples/{partners,workflow,learning}/*.yaml'],
  ['workflow', 'examples/**/workflows/*.yaml'],
])("an editor's schema for %s accepts the examples, and not a mistake", (kind, pattern) => {
  const validate = new Ajv2020({ strict: false, validateFormats: false }).compile(
    JSON.parse(read(`docs/reference/${kind}.schema.json`)),
  );
  const files = globSync(pattern, { cwd: ROOT });
  for (const file of files) expect(validate(parse(read(file), { merge: true })) || validate.errors, file).toBe(true);
  expect([files.length > 1, validate({ unknown: 1 })]).toEqual([true, false]);
});
