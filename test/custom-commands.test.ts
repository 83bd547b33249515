import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfig } from '@parley/runtime';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadCommands } from '../services/agentic-dispatch/src/commands/load-custom.ts';
import { DispatchSettings } from '../services/agentic-dispatch/src/settings.ts';
import { startMesh } from './support/mesh.ts';
import { parley, ROOT } from './support/process.ts';
import { scratchDir, unique, until } from './support/scratch.ts';

const MODULE = `
import { appendFileSync } from 'node:fs';
const note = (text) => appendFileSync(new URL('runs.txt', import.meta.url), text + '\\n');
export default [
  { name: 'whoami', help: 'Who', requireLoop: true, async run({ message, args, loop, loops, hasPermission }) {
    const may = ['view', 'approve', 'constructor'].filter(hasPermission);
    return { content: message.user_id, data: { args, may, loop: loop.loop_id, loops: (await loops()).length } };
  } },
  { name: 'secret', help: 'Secret', permission: 'view_any', run: () => 'for admins' },
  { name: 'count', help: 'Count', pattern: /^\\/count (\\S+)$/g, run: ({ args }) => void note(args[0]) },
  { name: 'order', help: 'Order', run({ args, submit }) { note(args[0]); submit({ prompt: args[0] }); } },
  { name: 'throw', help: 'Throw', run({ submit }) { submit({ prompt: 'never sent' }); throw new Error('inner detail'); } },
  { name: 'hang', help: 'Hang', run: () => new Promise(() => {}) },
  { name: 'bigint', help: 'Not JSON', run: () => ({ content: '', data: 1n }) },
];`;

describe('custom commands', () => {
  let [mesh, client, dir] = [];
  beforeAll(async () => {
    dir = scratchDir();
    writeFileSync(join(dir, 'commands.mjs'), MODULE);
    const commands = [join(ROOT, 'examples/command/translate.mjs'), join(dir, 'commands.mjs')];
    mesh = await startMesh({ config: { agentic_dispatch: { commands, command_timeout: '1s' } } });
    client = mesh.client;
  });

  test("the example's task is the conversation's next turn, and its answer is the final one", async () => {
    const user = client.user();
    const message = await user.send('/translate French good\nmorning');
    expect((await user.answerTo(message)).content).toBe('re: Translate into French: good\nmorning');
    await client.settled();
    const progress = (await user.responsesTo(message)).filter(({ final }) => !final);
    expect(progress).toMatchObject([{ type: 'status', content: 'Translating into French.' }]);
    await user.ask('and then');
    expect(mesh.model.callsFor('and then')[0].body.messages).toHaveLength(3);
    expect((await user.ask('/translate')).content).toContain('Type: /translate LANGUAGE TEXT');
  });

  test('a command gets its arguments, the running loop and what the user may do', async () => {
    const [user, release] = [client.user(), mesh.model.hold('busy')];
    expect(await user.ask('/whoami')).toMatchObject({ code: 'loop_not_found' });
    const { loop_id } = await user.begin('busy');
    expect(await user.ask('/WhoAmI a  b')).toMatchObject({
      content: user.user_id,
      data: { args: ['a', 'b'], may: ['view'], loop: loop_id, loops: 1 },
    });
    release();
  });

  test('a command is listed and run only for those who may, and never for a partner', async () => {
    const [user, admin] = [client.user(), client.user({ user_id: 'admin' })];
    const partner = client.user({ user_id: 'admin', channel_type: 'slim' });
    expect(await user.ask('/secret')).toMatchObject({ code: 'permission_denied' });
    expect((await admin.ask('/secret')).content).toBe('for admins');
    expect(await partner.ask('/count p')).toMatchObject({ code: 'unknown_command' });
    const listed = async (who) => (await who.ask('/help')).content.match(/\/(secret|count)/g);
    expect(await Promise.all([admin, user, partner].map(listed))).toEqual([['/secret', '/count'], ['/count'], null]);
  });

  test.each(['/throw', '/hang', '/bigint'])('%s fails alone, and submits nothing', async (line) => {
    const user = client.user();
    const [failed, next] = await Promise.all([user.ask(line), user.ask('after')]);
    expect(failed).toMatchObject({ code: 'command_failed', content: expect.not.stringContaining('inner detail') });
    expect(next.content).toBe('re: after');
    expect(mesh.model.callsFor('never sent')).toEqual([]);
  });

  test('a command that has run is not run again when every message is delivered again', async () => {
    const [user, words] = [client.user(), [unique(), unique(), unique()]];
    for (const line of [`/count ${words[0]}`, `/count ${words[1]}`, `/order ${words[2]}`]) await user.ask(line);
    await client.settled();
    const heard = client.heard.length;
    await client.jsm.consumers.delete('USER', 'agentic-dispatch-user-message');
    await until(() => client.jsm.consumers.info('USER', 'agentic-dispatch-user-message'));
    await client.settled();
    expect(readFileSync(join(dir, 'runs.txt'), 'utf8').trim().split('\n')).toEqual(words);
    expect(client.heard).toHaveLength(heard);
  });

  test('a command that is cut off, and refused after the restart, gets one final answer and holds nothing up', async () => {
    const [ana, bob] = [client.user(), client.user()];
    const { state } = await client.jsm.streams.info('USER');
    await client.jsm.streams.update('USER', { discard: 'new', max_msgs: state.messages + 1 });
    const beforeReply = await ana.send('/order tea');
    await client.first('agent.complete.>', ({ result }) => result === 're: tea');
    await client.jsm.streams.update('AGENT', { max_msg_size: 1 });
    await client.jsm.streams.update('USER', { max_msgs: state.messages + 2, max_msg_size: 300 });
    const beforeTask = await bob.send('/order jam');
    await until(() => mesh.logs().includes('"stream":"AGENT"'));
    await mesh.of('agentic-dispatch').kill();

    writeFileSync(mesh.file, JSON.stringify({ ...JSON.parse(readFileSync(mesh.file, 'utf8')), agentic_dispatch: {} }));
    await mesh.start();
    for (const name of ['USER', 'AGENT'])
      await until(() => client.jsm.streams.update(name, { max_msgs: -1, max_msg_size: -1 }));
    expect([(await bob.answerTo(beforeTask)).code, (await bob.ask('next')).content]).toEqual([
      'unknown_command',
      're: next',
    ]);
    await client.settled();
    expect(await ana.responsesTo(beforeReply)).toMatchObject([{ final: true, content: 're: tea' }]);
  });
});

test("the example's configuration finds its module from any directory", async () => {
  const file = join(ROOT, 'examples/command/parley.yaml');
  const config = loadConfig({ file, sections: { agentic_dispatch: DispatchSettings } });
  expect((await loadCommands(config, config.agentic_dispatch.commands)).get('translate').help).toBe('Translate a text');
});

const command = (fields) => `export default { name: 'x', help: 'X', run() {}, ${fields} }`;

test.each([
  [undefined, 'which is not there'],
  ['throw new Error("broken")', 'cannot be loaded (broken)'],
  ['export const x = 1', 'default export is not a command'],
  [command('permision: "approve"'), 'unknown field permision'],
  [command('permission: "root"'), 'permission must be one of'],
  [command('pattern: "("'), 'pattern must be a regular expression'],
])('the module %s is a mistake in the configuration', async (source, why) => {
  const dir = scratchDir();
  if (source) writeFileSync(join(dir, 'bad.mjs'), source);
  await expect(loadCommands({ file: join(dir, 'parley.yaml') }, ['bad.mjs'])).rejects.toMatchObject({
    code: 'invalid_config',
    message: expect.stringContaining(why),
  });
});

test('a clash with a built-in command stops the start with exit code 2', async () => {
  const cwd = scratchDir();
  writeFileSync(join(cwd, 'clash.mjs'), command('name: "approve"'));
  writeFileSync(join(cwd, 'parley.yaml'), 'agentic_dispatch: { commands: [./clash.mjs] }');
  expect(await parley(['up', '--port', '0'], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('names ./clash.mjs, but there is already a command /approve'),
  });
});
