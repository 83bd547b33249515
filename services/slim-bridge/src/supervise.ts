import { type ChildProcess, spawn } from 'node:child_process';
import { extname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { type Logger, within } from '@parley/runtime';
import { type Command, HEARTBEAT_MS, LEAVE_MS, type Report, type Setup } from './process-messages.ts';

const ENTRY = new URL(`./slim-process${extname(import.meta.filename)}`, import.meta.url);
const FIRST_DELAY_MS = 250;
const MAX_DELAY_MS = 10_000;
const MAX_SILENCE_MS = 4 * HEARTBEAT_MS;

/**
 * The process ends by itself when its parent does, unless native code has hung it. For that case the shell that starts
 * it leaves behind a subshell, which waits for our end of a pipe to close and then kills the process group.
 */
const WATCHDOG = 'exec 4<&0; (exec 3>&-; read _ <&4; sleep 2; kill -KILL 0) & exec "$@"';

/** The process holds little for long, and a young generation of the default size would be most of its memory. */
const SMALL_HEAP = '--max-semi-space-size=2';

interface Ending {
  reason: string;
  isPlanned?: boolean;
}

export interface Listener {
  /** `reply` reaches the process that made the report, and never its successor. */
  onReport?(report: Report, reply: (command: Command) => void): void;
  onExit?(): void;
}

/** Keeps one process with the SLIM SDK running. One that ends or falls silent is replaced, for as long as it takes. */
export class Supervisor {
  /** Why the process is not doing its job, while it is not. */
  problem: string | undefined = 'is starting';

  readonly #setup: () => Setup;
  readonly #log: Logger;
  readonly #listener: Listener;
  readonly #stopping = new AbortController();
  readonly #running: Promise<void>;
  #child?: ChildProcess;

  /** `setup` is asked again for each process. */
  constructor(setup: () => Setup, log: Logger, listener: Listener = {}) {
    this.#setup = setup;
    this.#log = log.child({ process: setup().role });
    this.#listener = listener;
    this.#running = this.#run();
  }

  /** Returns false if there is no process to tell. */
  tell(command: Command): boolean {
    return this.#child !== undefined && tell(this.#child, command);
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    this.tell({ type: 'stop', reason: 'it was told to stop' });
    await within(LEAVE_MS + 500, this.#running);
    this.#child?.kill('SIGKILL');
    await this.#running;
  }

  async #run(): Promise<void> {
    const { signal } = this.#stopping;
    for (let delay = FIRST_DELAY_MS; !signal.aborted; delay = Math.min(2 * delay, MAX_DELAY_MS)) {
      const started = performance.now();
      const { reason, isPlanned } = await this.#runOnce();
      this.#child = undefined;
      this.problem = `is starting again (${reason})`;
      this.#listener.onExit?.();
      if (signal.aborted) return;

      this.#log[isPlanned ? 'info' : 'error']({ reason }, 'the SLIM process ended; starting it again');
      if (isPlanned || performance.now() - started > MAX_DELAY_MS) delay = FIRST_DELAY_MS;
      await sleep(isPlanned ? 0 : delay, undefined, { signal }).catch(() => {});
    }
  }

  /** Resolves, once the process has ended, with the reason. */
  #runOnce(): Promise<Ending> {
    const { PATH, SSL_CERT_FILE, SSL_CERT_DIR } = process.env;
    const command = [process.execPath, SMALL_HEAP, fileURLToPath(ENTRY), this.#setup().role];
    const child = spawn('/bin/sh', ['-c', WATCHDOG, 'sh', ...command], {
      // Its own process group keeps Ctrl-C from ending it before the answers have drained.
      detached: true,
      env: { PATH, RUST_LOG: 'off', SSL_CERT_FILE, SSL_CERT_DIR },
      serialization: 'advanced',
      stdio: ['pipe', 'ignore', 'ignore', 'ipc'],
    });
    this.#child = child;
    this.#log.info({ pid: child.pid }, 'started the SLIM process');
    tell(child, this.#setup());

    let ending: Ending | undefined;
    const silence = setTimeout(() => {
      ending = { reason: 'it stopped responding' };
      child.kill('SIGKILL');
    }, MAX_SILENCE_MS);

    child.on('message', (report: Report) => {
      silence.refresh();
      if (report.type === 'status') this.problem = report.problem;
      else if (report.type === 'ending') ending = report;
      else if (report.type === 'log') this.#log[report.level](report.fields, report.message);
      else this.#listener.onReport?.(report, (command) => tell(child, command));
    });
    return new Promise<Ending>((resolve) => {
      child.on('error', (error) => resolve({ reason: error.message }));
      child.on('close', (code, signal) => resolve(ending ?? { reason: signal ?? `exit code ${code}` }));
    }).finally(() => clearTimeout(silence));
  }
}

function tell(child: ChildProcess, message: Setup | Command): boolean {
  // A write fails only when the process is ending, and its exit is handled.
  if (child.connected) child.send(message, () => {});
  return child.connected;
}
