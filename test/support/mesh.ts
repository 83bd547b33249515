import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startModel } from './model-server.ts';
import { startNats } from './nats-server.ts';
import { connectPlain } from './plain-client.ts';
import { parley, startParley } from './process.ts';
import { scratchDir, sized } from './scratch.ts';

export const CORE = ['agentic-dispatch', 'agentic-loop', 'agentic-model'];

/** Everything in one process on the embedded server, or a process per service on an external one. Both with `THOROUGH` set. */
export const layouts = (usual) => sized([usual], ['up', 'split']);

/**
 * A real mesh, started through the `parley` command, with a scripted model and a plain NATS client.
 * `config` may be a function of the model server. In the split layout, `services` lists one name per process.
 * `prepare` may fill the data directory first.
 */
export async function startMesh({
  layout = 'up',
  services = CORE,
  config = {},
  env = {},
  flush = false,
  prepare = undefined,
} = {}) {
  const dir = scratchDir();
  const [file, dataDir] = [join(dir, 'parley.json'), join(dir, 'data')];
  const [model, nats] = await Promise.all([startModel(), layout === 'split' ? startNats({}, flush) : undefined]);
  prepare?.(mkdirSync(dataDir, { recursive: true }));
  const given = typeof config === 'function' ? config(model) : config;
  writeFileSync(
    file,
    JSON.stringify({
      http: { port: 0 },
      model_registry: { endpoints: { main: { url: model.url, model: 'scripted' } } },
      ...given,
      nats: { url: nats?.url, ack_wait: '2s', ...given.nats },
    }),
  );
  const flags = ['--config', file, '--data-dir', dataDir];
  const tokens = new Map();

  const mesh = {
    dir,
    dataDir,
    file,
    model,
    nats,
    client: undefined,
    /** Every process that was started, ended ones too. Each has its `name` and its HTTP `url`. */
    processes: [],
    /** The running process that holds a service. */
    of: (service) => mesh.processes.findLast(({ name, ended }) => !ended && (name === service || name === 'up')),
    logs: () => mesh.processes.map(({ stdout, stderr }) => stdout + stderr).join(''),
    parley: (args, options = {}) => parley([...args, ...flags], { env, ...options }),

    /** Starts `up`, or one service, and waits until it has printed where it listens. */
    async start(name = 'up') {
      const running = Object.assign(startParley([...(name === 'up' ? [name] : ['run', name]), ...flags], { env }), {
        name,
      });
      mesh.processes.push(running);
      await running.prints('  Data ');
      return Object.assign(running, { url: running.stdout.match(/HTTP +(\S+)/)[1] });
    },

    /** Ends the process that holds a service and starts it again. Returns the exit code. */
    async restart(service, signal = 'SIGKILL') {
      const running = mesh.of(service);
      const code = await running.kill(signal);
      await mesh.start(running.name);
      return code;
    },

    async token(user) {
      if (!tokens.has(user)) tokens.set(user, (await mesh.parley(['token', '--user', user])).stdout.trim());
      return tokens.get(user);
    },

    /** Calls a service's API as a user. A `body` makes it a POST. */
    async api(
      user,
      path,
      body = undefined,
      { service = 'agentic-dispatch', method = body === undefined ? 'GET' : 'POST' } = {},
    ) {
      const response = await fetch(`${mesh.of(service).url}/${service}${path}`, {
        method,
        headers: { authorization: `Bearer ${await mesh.token(user)}` },
        body: typeof body === 'object' ? JSON.stringify(body) : body,
      });
      return { status: response.status, body: await response.json() };
    },
  };

  await Promise.all((layout === 'up' ? ['up'] : services).map((name) => mesh.start(name)));
  mesh.client = await connectPlain(nats ? { servers: nats.url } : embeddedAccess(dataDir));
  return mesh;
}

/** How an outside program finds the embedded server, as the manual tells it. */
export function embeddedAccess(dataDir) {
  const { nats } = JSON.parse(readFileSync(join(dataDir, 'mesh.json'), 'utf8'));
  return { servers: nats.url, user: nats.user, pass: readFileSync(nats.password_file, 'utf8') };
}
