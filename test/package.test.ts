import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { delimiter, dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { buildImage } from './support/build-image.ts';
import { mountsOf, readCompose } from './support/compose.ts';
import { finished, ROOT, start } from './support/process.ts';
import { cleanUp, freePort, scratchDir } from './support/scratch.ts';

const EXAMPLE = join(ROOT, 'examples/channel/channel.mjs');

/** The PATH of a user's shell, without the checkout's tools. */
const hostPath = process.env.PATH.split(delimiter).filter((dir) => !dir.includes('node_modules'));
const hostNode =
  process.env.npm_node_execpath ?? hostPath.map((dir) => join(dir, 'node')).find(existsSync) ?? process.execPath;

/** The environment of a user whose `node` is the given one. */
const using = (node) => ({ PATH: [dirname(node), ...hostPath].join(delimiter), NODE_PATH: '' });

async function output(command, args, options) {
  const { code, stdout, stderr } = await finished(start(command, args, { env: using(hostNode), ...options }));
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

let image: Awaited<ReturnType<typeof buildImage>>;
let project: string;
let parley: string;

// The image's build packs the package and installs it as a user would, so that is done once for both.
beforeAll(async () => {
  image = await buildImage((script, cwd) => output('sh', ['-c', script], { cwd }));
  project = image.path('/opt/parley');
  parley = join(project, 'node_modules/.bin/parley');
  copyFileSync(EXAMPLE, join(project, 'channel.mjs'));
}, 300_000);

test("the image's entry point runs, with one platform's SLIM library and the authorities that it trusts", async () => {
  const [command, ...args] = [...image.entrypoint, ...image.cmd];
  const env = { ...using(process.execPath), PATH: image.env.PATH.replace('$PATH', using(process.execPath).PATH) };
  expect(await output(command, args, { cwd: image.workdir, env })).toContain('Usage: parley');
  expect(image.user).toBe('1000:1000');
  expect(readdirSync(join(project, 'node_modules/@agntcy'))).toEqual([
    'slim-bindings',
    `slim-bindings-linux-${process.arch}-gnu`,
  ]);
  expect(new X509Certificate(readFileSync(image.env.SSL_CERT_FILE)).ca).toBe(true);
});

test('the image has each folder that a new volume takes its owner from', () => {
  const { services } = readCompose();
  const volumes = [services.secrets, services['audit-sink']].flatMap(mountsOf).filter(({ type }) => type === 'volume');
  expect(volumes.map(({ source }) => source)).toEqual(expect.arrayContaining(['secrets', 'shares', 'nats', 'audit']));
  for (const { target } of volumes) expect(readdirSync(image.path(target))).toEqual([]);
});

async function up(node, config = {}) {
  const options = { cwd: scratchDir(), env: using(node) };
  writeFileSync(join(options.cwd, 'parley.yaml'), JSON.stringify(config));
  const mesh = start(parley, ['up', '--port', '0'], options);
  await mesh.prints('Parley is ready.');
  return { mesh, options };
}

test.each([
  ["the host's Node", hostNode],
  ["the checkout's Node", process.execPath],
])(
  'on %s, the installed package runs the SLIM SDK, answers parley send and a channel, then drains',
  async (_, node) => {
    const port = await freePort();
    const { mesh, options } = await up(node, {
      slim_bridge: { host_node: true, slim_endpoint: `http://127.0.0.1:${port}` },
    });
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    socket.destroy();

    expect(await output(parley, ['send', 'hello'], options)).toContain('hello');
    const said = await output(node, [join(project, 'channel.mjs')], { ...options, input: 'good morning\n' });
    expect(said).toMatch(/\[result\] .*good morning/s);
    expect(await mesh.kill('SIGTERM')).toBe(0);
  },
);

test('the package holds the build and its papers, and no sources', () => {
  const files = readdirSync(join(project, 'node_modules/parley-mesh'));
  expect(files).toEqual(expect.arrayContaining(['LICENSE', 'NOTICE', 'dist', 'examples']));
  expect(['LICENSE', 'NOTICE', 'README.md', 'dist', 'docs', 'examples', 'node_modules', 'package.json']).toEqual(
    expect.arrayContaining(files),
  );
});

test("the client's declarations stand alone", async () => {
  writeFileSync(
    join(project, 'consumer.mts'),
    `import { type Channel, openChannel } from 'parley-mesh/client';
     const channel = await openChannel('web');
     channel satisfies Channel;
     channel.onResponse(({ content }) => content.trim());
     // @ts-expect-error A message needs its content.
     await channel.send({ channel_id: 'lobby', user_id: 'ana' });`,
  );
  const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--skipLibCheck', 'false'];
  await output(join(ROOT, 'node_modules/.bin/tsc'), [...flags, 'consumer.mts'], { cwd: project });
});

test('in the checkout, npm start serves npm run parley and the example, and drains when npm is signalled', async () => {
  const cwd = scratchDir();
  writeFileSync(join(cwd, 'parley.yaml'), 'http: { port: 0 }');
  const flags = ['--config', join(cwd, 'parley.yaml'), '--data-dir', join(cwd, '.parley')];
  const npm = start('npm', ['start', '--', ...flags], { cwd: ROOT, env: using(hostNode) });
  // npm cannot pass on a SIGKILL.
  cleanUp(() => npm.kill('SIGTERM'));
  await npm.prints('Parley is ready.');

  const answer = await output('npm', ['run', '-s', 'parley', '--', 'send', 'hello', ...flags], { cwd: ROOT });
  expect(answer).toMatch(/^You said: hello/);
  expect(await output(hostNode, [EXAMPLE], { cwd, input: 'hello\n' })).toContain('[result] ');
  expect(await npm.kill('SIGTERM')).toBe(0);
});
