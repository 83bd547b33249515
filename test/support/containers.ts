import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findNatsServer } from '@parley/runtime';
import { start, startParley } from './process.ts';
import { freePort, scratchDir } from './scratch.ts';

/** The image's working directory. */
export const WORKDIR = '/srv/parley';

/**
 * Runs containers as local processes. Each of `addresses`, like `nats:4222`, gets a free loopback port, and each
 * container a scratch folder as its root. Addresses and absolute paths are all that is changed in what they are given.
 */
export async function localContainers(addresses) {
  const ports = new Map();
  for (const address of addresses) ports.set(address, await freePort());

  const local = (address) => (ports.has(address) ? `127.0.0.1:${ports.get(address)}` : address);
  const onLoopback = (text, self = '') =>
    text
      .replace(/([a-z][\w.-]*|0\.0\.0\.0|127\.0\.0\.1):(\d+)/g, (address, host, port) => {
        const named = /^\d/.test(host) ? `${self}:${port}` : address;
        return ports.has(named) ? local(named) : address;
      })
      .replaceAll('0.0.0.0', '127.0.0.1');

  /** A mount has a `target`, and a `dir` to show there, or the `text` of a file, or neither for an empty folder. */
  function run({ host, argv, env = {}, mounts }) {
    const root = scratchDir();
    const inside = (text) => onLoopback(text, host).replace(/(?<=^|[ "])\/(?=(etc|data|tmp)\b)/g, `${root}/`);
    for (const dir of [WORKDIR, '/tmp']) mkdirSync(join(root, dir), { recursive: true });
    for (const { target, dir, text } of mounts) {
      mkdirSync(dirname(join(root, target)), { recursive: true });
      if (dir) symlinkSync(dir, join(root, target));
      else if (text === undefined) mkdirSync(join(root, target), { recursive: true });
      else writeFileSync(join(root, target), inside(text));
    }
    const [program, ...args] = argv.map(inside);
    const variables = Object.entries(env).map(([name, value]) => [name, inside(value)]);
    const options = { cwd: join(root, WORKDIR), env: Object.fromEntries(variables) };
    const port = args.includes('run') ? ['--port', String(ports.get(`${host}:8420`))] : [];
    const running =
      program === 'parley'
        ? startParley([...args, ...port], options)
        : start(program === 'nats-server' ? findNatsServer({ nats: {} }) : program, args, options);
    return Object.assign(running, { root });
  }

  return { run, onLoopback, ports, url: (address) => `http://${local(address)}` };
}
