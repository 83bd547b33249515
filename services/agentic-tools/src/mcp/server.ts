import { setTimeout as sleep } from 'node:timers/promises';
import { type CallContext, ConnectionLost, type Logger, type MeshConfig, ToolFailure } from '@parley/runtime';
import { Secrets } from '../secrets.ts';
import type { McpServerSettings } from '../settings.ts';
import type { SourcedTool, ToolSource } from '../tool-source.ts';
import { launchOf } from './launch.ts';
import { readTool } from './read-tool.ts';
import { resultText } from './result-text.ts';
import { type Address, Session } from './session.ts';

const FIRST_DELAY_MS = 250;
const MAX_DELAY_MS = 10_000;

/** An HTTP server may have no stream to announce a change on, and may go away unnoticed. */
const RELIST_MS = 30_000;

interface Setup {
  name: string;
  settings: McpServerSettings;
  /** For a server that has none of its own. */
  timeout: number;
  mesh: MeshConfig;
  log: Logger;
}

/** Keeps one configured MCP server connected, for as long as it takes, and knows its tools. */
export class McpServer implements ToolSource {
  readonly name: string;
  readonly key: string;
  tools?: SourcedTool[];
  /** Why it is not taking calls, while it is not. */
  problem: string | undefined = 'is starting';

  readonly #setup: Setup;
  readonly #log: Logger;
  readonly #secrets: Secrets;
  readonly #address: Address;
  readonly #stopping = new AbortController();
  #session?: Session;
  #running?: Promise<void>;
  #lastList?: string;

  /** Throws if a command or a secret is missing. */
  constructor(setup: Setup) {
    const { name, settings, mesh, log } = setup;
    this.name = name;
    this.key = `mcp_servers.${name}`;
    this.#setup = setup;
    this.#log = log.child({ server: name });
    const place = `agentic_tools.${this.key}`;
    this.#secrets = new Secrets(mesh, place);
    this.#address = settings.url
      ? { url: settings.url, headers: this.#secrets.headers(settings) }
      : launchOf(place, settings, this.#secrets, mesh);
  }

  /** Resolves once the first attempt to connect has succeeded or failed. */
  start(onToolsChanged: () => void): Promise<void> {
    return new Promise((onAttempt) => {
      this.#running = this.#run(onToolsChanged, onAttempt);
    });
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#session?.close();
    await this.#running;
  }

  async #run(onToolsChanged: () => void, onAttempt: () => void): Promise<void> {
    const { signal } = this.#stopping;
    for (let delay = FIRST_DELAY_MS; !signal.aborted; delay = Math.min(2 * delay, MAX_DELAY_MS)) {
      const started = performance.now();
      const { problem, stderr } = await this.#runOnce(onToolsChanged, onAttempt);
      if (signal.aborted) return;
      if (problem !== this.problem) this.#log.error({ stderr }, `the MCP server ${problem}; trying again`);
      this.problem = problem;
      onAttempt();
      if (performance.now() - started > MAX_DELAY_MS) delay = FIRST_DELAY_MS;
      await sleep(delay, undefined, { signal }).catch(() => {});
    }
  }

  /** Resolves once the session has ended. */
  async #runOnce(onToolsChanged: () => void, onUp: () => void): Promise<{ problem: string; stderr?: string }> {
    // Lists take turns, so that an older one cannot replace a newer.
    let listing = Promise.resolve();
    const list = async () => {
      if (this.#takeList(await session.listTools())) onToolsChanged();
    };
    const relist = () => {
      listing = listing.then(list).catch((error) => {
        if (session.isOpen) this.#log.warn({ reason: session.explain(error) }, 'the tools could not be listed');
      });
    };
    const session = new Session(this.#address, relist);
    this.#session = session;

    try {
      const opening = session.open().then(list);
      listing = opening.catch(() => {});
      await opening;
    } catch (error) {
      const failure = 'url' in this.#address ? 'cannot be reached' : 'did not start';
      const problem = `${failure} (${this.#secrets.hide(session.explain(error))})`;
      await session.close();
      // No call has reached this process, so what it wrote holds no arguments or results.
      return { problem, stderr: this.#secrets.hide(session.stderr).trim().slice(-2000) || undefined };
    }
    this.problem = undefined;
    this.#log.info({ tools: this.tools?.length }, 'connected to the MCP server');
    onUp();
    const timer = 'url' in this.#address ? setInterval(relist, RELIST_MS) : undefined;
    const reason = await session.ended;
    clearInterval(timer);
    return { problem: `was lost (${this.#secrets.hide(reason)})` };
  }

  /** Returns whether the list differs from the last. */
  #takeList(entries: unknown[]): boolean {
    const { settings, timeout } = this.#setup;
    const list = JSON.stringify(entries);
    if (list === this.#lastList) return false;
    this.#lastList = list;

    const tools = new Map<string, SourcedTool>();
    for (const entry of entries) {
      const read = readTool(entry, settings);
      if ('reason' in read || tools.has(read.name)) {
        const about = 'reason' in read ? read : { tool: read.ownName, reason: `another is also called ${read.name}` };
        this.#log.warn(about, 'a tool was left out');
        continue;
      }
      const { ownName, description, ...tool } = read;
      tools.set(tool.name, {
        ...tool,
        description: this.#secrets.hide(description),
        timeoutMs: settings.timeout ?? timeout,
        isUp: () => !this.problem && this.#session?.isOpen === true,
        run: (given, context) => this.#call(ownName, given, context),
      });
    }
    this.tools = [...tools.values()];
    return true;
  }

  async #call(name: string, given: Record<string, unknown>, context: CallContext): Promise<string> {
    if (!this.#session?.isOpen) throw new ConnectionLost('the server is down', { mayHaveRun: false });
    const result = await this.#session.call(name, given, context).catch((error: Error) => {
      error.message = this.#secrets.hide(error.message);
      throw error;
    });
    const text = this.#secrets.hide(resultText(result));
    if (result.isError) throw new ToolFailure('external', text);
    return text;
  }
}
