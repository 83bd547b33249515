import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import type { Response } from '@parley/client';
import { type Config, freePort } from '@parley/runtime';
import { configFrom } from '../services.ts';
import { openTerminalChannel } from '../terminal-channel.ts';

export interface Output {
  code: number | null;
  stdout: string;
  stderr: string;
}

/** A scratch copy of an example, and the processes that run in it. Commands run as an operator would run them. */
export class Stage {
  readonly #dir = mkdtempSync(join(tmpdir(), 'parley-demo-'));
  readonly #running = new Map<ChildProcess, Promise<unknown>>();
  readonly #served = new Map<string, ChildProcess>();

  /** Copies the example, with a free port in place of each of `ports`. */
  async set(example: string, ports: number[]): Promise<void> {
    // The first is where the built package has it.
    const source = ['..', '../../../..']
      .map((up) => join(import.meta.dirname, up, 'examples', example))
      .find(existsSync);
    cpSync(source ?? example, this.#dir, { recursive: true, filter: (path) => basename(path) !== '.parley' });
    const free = await Promise.all(ports.map(() => freePort('127.0.0.1', 0, 'Run the demo again')));
    const swap = (port: string) => String(free[ports.indexOf(Number(port))]);
    for (const name of readdirSync(this.#dir, { recursive: true, encoding: 'utf8' })) {
      if (!/(parley\.yaml|\.mjs)$/.test(name)) continue;
      this.write(
        name,
        readFileSync(this.path(name), 'utf8').replace(new RegExp(`\\b(${ports.join('|')})\\b`, 'g'), swap),
      );
    }
  }

  path(name: string): string {
    return join(this.#dir, name);
  }

  write(name: string, text: string): void {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), text);
  }

  config(org: string): Config {
    return configFrom(this.#flags(org));
  }

  /** Runs `parley` in an organisation's folder, to its end. */
  async attempt(org: string, ...args: string[]): Promise<Output> {
    const { output, ended } = this.#start(org, [process.argv[1] ?? '', ...args]);
    await ended;
    return output;
  }

  async parley(org: string, ...args: string[]): Promise<Output> {
    const output = await this.attempt(org, ...args);
    if (output.code === 0) return output;
    throw new Error(`In ${org}, parley ${args.slice(0, 2).join(' ')} failed:\n${output.stderr.trim()}`);
  }

  /** Starts a script, or `parley` if there is none, and waits until it has printed `ready`. */
  serve(folder: string, ready: string, script: string | undefined, ...args: string[]): Promise<Output> {
    const { child, output, ended } = this.#start(folder, [script ?? process.argv[1] ?? '', ...args]);
    this.#served.set(folder, child);
    return new Promise((resolve, reject) => {
      child.stdout.on('data', () => output.stdout.includes(ready) && resolve(output));
      ended.then(() => reject(new Error(`${script ?? folder} did not start:\n${output.stderr.trim()}`)));
    });
  }

  /** Types a line in an organisation's chat, as its admin, and returns the first response. */
  async say(org: string, line: string): Promise<Response> {
    const channel = await openTerminalChannel({ ...this.#flags(org), user: 'admin' });
    const left = new AbortController();
    const first = new Promise<Response>((onProgress, reject) =>
      channel.ask(line, { signal: left.signal, onProgress }).then(onProgress, reject),
    );
    const response = await first.finally(() => left.abort()).finally(channel.close);
    if (response.type === 'error') throw new Error(`In ${org}, ${line} failed:\n${response.content}`);
    return response;
  }

  async kill(folder: string): Promise<void> {
    const child = this.#served.get(folder);
    if (child?.kill('SIGKILL')) await once(child, 'exit');
  }

  async clear(): Promise<void> {
    for (const child of this.#running.keys()) child.kill('SIGTERM');
    await Promise.all(this.#running.values());
    rmSync(this.#dir, { recursive: true, force: true, maxRetries: 5 });
  }

  #flags(org: string) {
    return { config: this.path(`${org}/parley.yaml`), dataDir: this.path(`${org}/.parley`) };
  }

  #start(folder: string, args: string[]) {
    const child = spawn(process.execPath, args, { cwd: this.path(folder), stdio: ['ignore', 'pipe', 'pipe'] });
    const output: Output = { code: null, stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const)
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
    const ended = once(child, 'close').then(([code]) => {
      output.code = code;
      this.#running.delete(child);
    });
    this.#running.set(child, ended);
    return { child, output, ended };
  }
}
