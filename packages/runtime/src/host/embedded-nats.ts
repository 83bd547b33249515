import { spawn } from 'node:child_process';
import { hash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, realpathSync, renameSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { ParleyError, reasonOf } from '@parley/protocol';
import type { Logger } from 'pino';
import type { MeshConfig } from '../config/mesh-config.ts';
import { generatedSecret, secretAt } from '../config/secrets.ts';
import { accountsFor, MESH_ACCOUNT } from '../logins/accounts.ts';
import { type Login, OPERATOR } from '../logins/uses.ts';
import { findNatsServer } from './find-nats-server.ts';
import { freePort } from './listen.ts';
import { type MeshFile, readMeshFile } from './local-mesh.ts';

const HOST = '127.0.0.1';

/**
 * The shell becomes the server, and leaves behind a subshell that reads our end of a pipe. However this process ends,
 * SIGKILL included, the pipe closes and the subshell ends the server's process group.
 */
const WATCHDOG = 'exec 3<&0; (read _ <&3; kill -TERM 0) >/dev/null 2>&1 & exec "$@"';

export interface EmbeddedNats {
  address: MeshFile['nats'];
  stop(): Promise<void>;
}

/** Runs a `nats-server` on loopback with its data in the data directory, and starts it again whenever it dies. */
export async function startEmbeddedNats(config: MeshConfig, logins: Login[], log: Logger): Promise<EmbeddedNats> {
  const program = findNatsServer(config);
  const home = join(config.dataDir, 'nats');
  mkdirSync(home, { recursive: true, mode: 0o700 });
  const name = `parley-${hash('sha256', realpathSync(home)).slice(0, 16)}`;
  const lock = await claim(name, config.dataDir);

  const port = await choosePort(config, name);
  const password = generatedSecret(config.dataDir, 'nats-password');
  const logins_dir = join(config.dataDir, 'secrets', 'nats');
  const { channels } = config.nats;
  const passwordOf = (user: string) => (user === OPERATOR ? password : secretAt(join(logins_dir, user))).value;
  adoptDefaultAccount(home);
  const settings = {
    server_name: name,
    listen: `${HOST}:${port}`,
    pid_file: 'nats.pid',
    jetstream: { store_dir: '.', sync_interval: 'always' },
    accounts: accountsFor({ account: MESH_ACCOUNT, logins, channels, passwordOf }),
  };
  writeFileSync(join(home, 'nats.conf'), JSON.stringify(settings, null, 2), { mode: 0o600 });

  let stopping = false;
  let server = launch(program, home, log);
  await server.ready;
  const supervision = (async () => {
    while (true) {
      await server.ended;
      if (stopping) return;
      log.error('the embedded NATS server ended; starting it again');
      await sleep(250);
      if (stopping) return;
      server = launch(program, home, log);
      server.ready.catch((error) => log.error(reasonOf(error)));
    }
  })();

  return {
    address: { url: [`nats://${HOST}:${port}`], user: OPERATOR, password_file: password.path, logins_dir, channels },
    async stop() {
      stopping = true;
      server.end();
      await supervision;
      lock?.close();
    },
  };
}

/** Streams that were stored with no account are in `$G`, which cannot export to the channels' accounts. */
function adoptDefaultAccount(home: string): void {
  const before = join(home, 'jetstream', '$G');
  const now = join(home, 'jetstream', MESH_ACCOUNT);
  if (!existsSync(before)) return;
  const remedy = 'An earlier release has run here since the upgrade. Move the one that you do not need elsewhere';
  if (existsSync(now)) throw new ParleyError('unavailable', `Both ${before} and ${now} hold streams. ${remedy}.`);
  renameSync(before, now);
}

function launch(program: string, home: string, log: Logger) {
  // Its own process group keeps Ctrl-C from ending it before the services have drained.
  const child = spawn('/bin/sh', ['-c', WATCHDOG, 'sh', program, '--config', 'nats.conf'], {
    cwd: home,
    detached: true,
    env: {},
    stdio: ['pipe', 'ignore', 'pipe'],
  });
  const end = () => child.stdin.destroy();
  const ended = once(child, 'close')
    .catch(() => {})
    .finally(end);
  const ready = new Promise<void>((resolve, reject) => {
    let lastWords = 'it printed nothing';
    createInterface(child.stderr).on('line', (line) => {
      lastWords = line.replace(/^.*?\[[A-Z]{3}\] /, '');
      if (lastWords === 'Server is ready') resolve();
      log[/\[(ERR|FTL)\]/.test(line) ? 'warn' : 'debug']({ from: 'nats-server' }, lastWords);
    });
    const remedy = 'Fix that, or set nats.url to use another server';
    ended.then(() =>
      reject(new ParleyError('unavailable', `The embedded NATS server did not start (${lastWords}). ${remedy}.`)),
    );
  });
  return { ready, ended, end };
}

const alreadyRunning = (dataDir: string) =>
  new ParleyError('unavailable', `A mesh is already running in ${dataDir}. Stop it, or use another --data-dir.`);

/** Two servers on one directory would ruin it. Linux frees an abstract socket with its process, so none goes stale. */
async function claim(name: string, dataDir: string) {
  if (process.platform !== 'linux') return undefined;
  const lock = createServer((socket) => socket.destroy()).unref();
  await once(lock.listen(`\0${name}`), 'listening').catch(() => Promise.reject(alreadyRunning(dataDir)));
  return lock;
}

/** Keeps the port from the last run, so that channels find the server again. */
async function choosePort(config: MeshConfig, name: string): Promise<number> {
  const last = readMeshFile(config.dataDir);
  const lastPort = last?.embedded ? Number(new URL(last.nats.url[0] ?? '').port) : 0;
  // The server of a run that was just killed may still be closing its files.
  for (const deadline = Date.now() + 5000; lastPort && (await greeting(lastPort)).includes(name); await sleep(50)) {
    if (Date.now() > deadline) throw alreadyRunning(config.dataDir);
  }
  const remedy = 'Stop what uses it, or choose another with nats.port';
  if (config.nats.port) return freePort(HOST, config.nats.port, remedy);
  return freePort(HOST, lastPort, remedy).catch(() => freePort(HOST, 0, remedy));
}

async function greeting(port: number): Promise<string> {
  const socket = connect(port, HOST);
  const [first] = await once(socket, 'data', { signal: AbortSignal.timeout(500) }).catch(() => ['']);
  socket.destroy();
  return String(first);
}
