import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { embeddedAccess, startMesh } from './support/mesh.ts';
import { connectPlain } from './support/plain-client.ts';
import { parley, ROOT, start, startParley } from './support/process.ts';
import { scratchDir, slowTest, until } from './support/scratch.ts';
import { calling, promptFor } from './support/tool-script.ts';

slowTest('examples/files reads freely, and writes once after an approval that is given after a SIGKILL', async () => {
  const cwd = scratchDir();
  for (const file of ['parley.yaml', 'notes/todo.txt']) cpSync(join(ROOT, 'examples/files', file), join(cwd, file));
  const written = join(cwd, 'notes/done.txt');
  const script = start(process.execPath, [join(ROOT, 'examples/files/scripted-model.mjs'), '0']);
  await script.prints('/v1');
  const env = { OPENAI_BASE_URL: script.stdout.match(/http\S+/)[0], OPENAI_API_KEY: 'unused' };
  async function up() {
    const mesh = startParley(['up', '--port', '0', '--model', 'openai:scripted'], { cwd, env });
    await mesh.prints('  Data ');
    await until(async () => (await fetch(`${mesh.stdout.match(/HTTP +(\S+)/)[1]}/readyz`)).ok);
    return mesh;
  }

  const first = await up();
  expect((await parley(['send', 'read todo.txt'], { cwd })).stdout).toContain('Order more tea.');
  const send = startParley(['send', 'write done.txt Tea is ordered.'], { cwd });
  await send.prints('write_file');
  await first.kill('SIGKILL');
  await up();

  const waiting = JSON.parse((await parley(['approvals', '--json', '--user', 'admin'], { cwd })).stdout);
  expect(waiting).toHaveLength(1);
  expect(existsSync(written)).toBe(false);
  expect(await parley(['approve', waiting[0].call_id, '--user', 'admin'], { cwd })).toMatchObject({ code: 0 });

  expect([await send.exited, send.stdout]).toEqual([0, expect.stringMatching(/wrote to done\.txt/)]);
  expect(readFileSync(written, 'utf8')).toBe('Tea is ordered.');
  const client = await connectPlain(embeddedAccess(join(cwd, '.parley')));
  expect(await client.stored('tool.execute.write_file')).toMatchObject([{ approved_by: 'admin' }]);
  const consumer = await client.jsm.consumers.info('AGENT', 'tool-exec-write_file');
  expect(consumer.delivered.consumer_seq).toBe(1);
});

test('examples/tool serves an agent, and ends on Ctrl-C', async () => {
  const mesh = await startMesh();
  // The package's name leads to the sources here, because another test rebuilds dist/.
  const installed = join(mesh.dir, 'node_modules/parley-mesh');
  mkdirSync(installed, { recursive: true });
  writeFileSync(join(installed, 'package.json'), JSON.stringify({ exports: { './client': './client.mjs' } }));
  writeFileSync(join(installed, 'client.mjs'), `export * from '${join(ROOT, 'packages/client/src/index.ts')}';`);
  cpSync(join(ROOT, 'examples/tool/tool.mjs'), join(mesh.dir, 'tool.mjs'));
  cpSync(join(mesh.dataDir, 'mesh.json'), join(mesh.dir, '.parley/mesh.json'));

  const tool = start(process.execPath, ['tool.mjs'], { cwd: mesh.dir });
  await tool.prints('Serving count_words.');
  const prompt = promptFor(mesh.model, calling(['count_words', { text: 'one two three' }]));
  expect((await mesh.client.user().ask(prompt)).content).toBe('{"words":3}');
  expect(await tool.kill('SIGINT')).toBe(0);
});
