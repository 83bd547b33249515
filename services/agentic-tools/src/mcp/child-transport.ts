import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { serializeMessage } from '@modelcontextprotocol/sdk/shared/stdio.js';
import type { Transport } from '@modelcontextprotocol/sdk/shared/transport.js';
import type { JSONRPCMessage } from '@modelcontextprotocol/sdk/types.js';
import { ConnectionLost, within } from '@parley/runtime';
import type { Launch } from './launch.ts';
import { readMessages } from './read-messages.ts';

/** Reads our end of a pipe. However this process ends, the pipe closes and the server's process group is ended. */
const WATCHDOG = 'read _; kill -s TERM -- "-$1" && sleep 1 && kill -s KILL -- "-$1"';

const EXIT_MS = 1000;
const KEPT_STDERR = 64 * 1024;

/**
 * MCP over a child process's standard streams. The SDK's own transport adds HOME, USER and more to the environment,
 * shares the terminal's Ctrl-C, lets the child outlive a SIGKILL, and hangs up at a 10 MiB reply.
 */
export class ChildTransport implements Transport {
  onclose?: () => void;
  onmessage?: (message: JSONRPCMessage) => void;
  /** The end of what the server wrote to standard error. */
  stderr = '';
  /** How the process ended, once it has. */
  ending?: string;

  readonly #launch: Launch;
  #child?: ChildProcessWithoutNullStreams;
  #closed: Promise<unknown> = Promise.resolve();

  constructor(launch: Launch) {
    this.#launch = launch;
  }

  async start(): Promise<void> {
    const { program, args, cwd, env } = this.#launch;
    // Its own process group keeps Ctrl-C from ending it before the calls have drained.
    const child = spawn(program, args, { cwd, env, detached: true });
    // Without a pid, this throws the reason.
    if (!child.pid) await once(child, 'spawn');
    this.#child = child;
    const watchdog = spawn('/bin/sh', ['-c', WATCHDOG, 'sh', String(child.pid)], {
      detached: true,
      env: { PATH: '/usr/bin:/bin' },
      stdio: ['pipe', 'ignore', 'ignore'],
    }).on('error', () => this.#signal('SIGKILL'));

    // A write fails only when the process is ending, and its exit is handled.
    child.stdin.on('error', () => {});
    child.stdout.on(
      'data',
      readMessages((message) => this.onmessage?.(message)),
    );
    child.stderr.setEncoding('utf8').on('data', (text) => {
      this.stderr = (this.stderr + text).slice(-KEPT_STDERR);
    });

    const drained = new Promise((resolve) => child.on('close', resolve));
    this.#closed = new Promise<void>((resolve) => {
      child.on('exit', async (code, signal) => {
        this.#signal('SIGKILL');
        this.ending = signal ?? `exit code ${code}`;
        watchdog.kill('SIGKILL');
        // Something that it started may have left the group and still hold the pipes.
        await within(EXIT_MS, drained);
        for (const output of [child.stdout, child.stderr]) output.destroy();
        this.onclose?.();
        resolve();
      });
    });
  }

  async send(message: JSONRPCMessage): Promise<void> {
    if (!this.#child || this.ending) throw new ConnectionLost('the process has ended', { mayHaveRun: false });
    this.#child.stdin.write(serializeMessage(message));
  }

  async close(): Promise<void> {
    this.#child?.stdin.end();
    for (const signal of ['SIGTERM', 'SIGKILL'] as const) {
      await within(EXIT_MS, this.#closed);
      this.#signal(signal);
    }
    await this.#closed;
  }

  #signal(signal: NodeJS.Signals): void {
    if (!this.#child?.pid || this.ending) return;
    try {
      process.kill(-this.#child.pid, signal);
    } catch {
      // Nothing is left in the group.
    }
  }
}
