import { cpSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { localContainers } from './containers.ts';
import { finished, ROOT, start } from './process.ts';
import { scratchDir, until } from './scratch.ts';

/** `docker-compose.yml`, with each variable at its default. */
export function readCompose() {
  const text = readFileSync(join(ROOT, 'docker-compose.yml'), 'utf8');
  return parse(text.replace(/\$\{\w+:-([^}]*)\}/g, '$1'), { merge: true });
}

export function mountsOf({ volumes = [] }) {
  return volumes.map((mount) => {
    if (typeof mount !== 'string') return mount;
    const [source, target, mode] = mount.split(':');
    return { type: source.startsWith('.') ? 'bind' : 'volume', source, target, read_only: mode === 'ro' };
  });
}

/** The compose project as local processes, in a copy of `deploy`. */
export async function localCompose() {
  const { services, volumes } = readCompose();
  const meshServices = Object.keys(services).filter((name) => services[name].command?.[0] === 'run');
  const others = ['nats:4222', 'nats:8222', 'slim-node:46357', 'edge:8080'];
  const containers = await localContainers([...others, ...meshServices.map((name) => `${name}:8420`)]);

  const project = scratchDir();
  cpSync(join(ROOT, 'deploy/compose'), join(project, 'deploy/compose'), { recursive: true });
  const config = join(project, 'deploy/compose/config');
  writeFileSync(join(config, 'parley.yaml'), containers.onLoopback(readFileSync(join(config, 'parley.yaml'), 'utf8')));
  const volume = (...path) => join(project, 'volumes', ...path);
  for (const name of Object.keys(volumes)) mkdirSync(volume(name), { recursive: true });

  function launch(name, command = services[name].command ?? []) {
    const { entrypoint = [], environment = [] } = services[name];
    const mounts = mountsOf(services[name]).map(({ type, source, target, volume: { subpath = '' } = {} }) => {
      const path = type === 'bind' ? join(project, source) : volume(source, subpath);
      return statSync(path).isDirectory() ? { target, dir: path } : { target, text: readFileSync(path, 'utf8') };
    });
    // A list of bare names passes on the shell's variables, which a process inherits anyway.
    const env = Array.isArray(environment) ? {} : environment;
    return containers.run({ host: name, argv: [...entrypoint, ...command], env, mounts });
  }

  const triedBy = new Map();
  async function isHealthy(name) {
    const [, program, ...args] = services[name].healthcheck.test.map((word) => containers.onLoopback(word, name));
    if (program === 'wget') return (await fetch(args.at(-1))).ok;
    // The services share one check, so a process is spent on it for the first of them only.
    const check = services[name].healthcheck.test.join(' ');
    if (!triedBy.has(check)) triedBy.set(check, name);
    if (triedBy.get(check) !== name) return (await fetch(args.at(-1).match(/http:[^']+/)[0])).ok;
    const script = args.at(-1).replace(/(?<=connect\()\d+/, (port) => containers.ports.get(`${name}:${port}`));
    return (await finished(start(process.execPath, [...args.slice(0, -1), script]))).code === 0;
  }

  /** As `docker compose run`. It must succeed, and gives its output. */
  async function run(name, ...command) {
    const { code, stdout, stderr } = await finished(launch(name, command.length ? command : undefined));
    expect(code, stdout + stderr).toBe(0);
    return stdout;
  }

  const [running, started] = [{}, {}];
  async function bringUp(name) {
    await up(...Object.keys(services[name].depends_on ?? {}));
    if (services[name].restart === 'no') return run(name);
    running[name] = launch(name);
    // A health check costs a process, so it waits for the first word.
    if (services[name].entrypoint?.[0] === 'parley') await running[name].prints(' ready');
    await until(() => isHealthy(name)).catch(() => expect.fail(`${name} is unhealthy:\n${running[name].stderr}`));
  }
  /** As `docker compose up --wait`. */
  const up = (...names) => Promise.all(names.map((name) => (started[name] ??= bringUp(name))));

  async function restart(name) {
    expect(await running[name].kill('SIGTERM')).toBe(0);
    await bringUp(name);
  }

  return { meshServices, config, volume, running, url: containers.url, up, run, restart };
}
