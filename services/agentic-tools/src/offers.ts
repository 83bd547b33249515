import { matchesAny, subjects, type ToolAnnouncement } from '@parley/protocol';
import { type Bus, configError, type Logger, type MeshConfig, type ServedTool, ToolHost } from '@parley/runtime';
import type { ToolsSettings } from './settings.ts';
import type { ToolSource } from './tool-source.ts';

interface Setup {
  bus: Bus;
  config: ToolsSettings;
  mesh: MeshConfig;
  log: Logger;
}

/** Keeps the mesh's catalog in step with what the sources have. */
export class Offers {
  readonly #setup: Setup;
  readonly #host: ToolHost;
  /** Starts the `provider` of every tool that this configuration answers for. */
  readonly #owner: string;
  /** The provider of each tool that is on offer from here, or was when the service last stopped. */
  readonly #providers = new Map<string, string>();
  #sources?: ToolSource[];
  #clashes: string[] = [];

  constructor(setup: Setup) {
    this.#setup = setup;
    this.#host = new ToolHost(setup.bus);
    this.#owner = `${['agentic-tools', setup.config.consumer_name_suffix].filter(Boolean).join('-')}/`;
  }

  get problem(): string | undefined {
    return this.#clashes[0] ?? (this.#host.isAnnounced ? undefined : 'tools are still being announced');
  }

  /** Offers what the sources have by now, and withdraws what an earlier start left behind. */
  async open(sources: ToolSource[]): Promise<void> {
    const { bus, mesh, log } = this.#setup;
    const catalog = new Map<string, ToolAnnouncement>();
    await bus.watch(subjects.toolAnnounce, (tool) => catalog.set(tool.name, tool)).catchUp();

    const { wanted, clashes } = this.#choose(sources);
    if (clashes[0]) throw configError(mesh, 'agentic_tools:', clashes[0]);
    for (const { name, provider, available } of catalog.values()) {
      if (available === false) continue;
      if (provider?.startsWith(this.#owner)) this.#providers.set(name, provider);
      else if (wanted.has(name)) log.warn({ tool: name, provider }, 'replacing a tool that another program announced');
    }
    this.#sources = sources;
    this.update();
    await this.#host.announce();
  }

  /** To be called when a source's tools have changed. */
  update(): void {
    if (!this.#sources) return;
    const { wanted, clashes } = this.#choose(this.#sources);
    for (const clash of clashes) if (!this.#clashes.includes(clash)) this.#setup.log.error(clash);
    this.#clashes = clashes;

    // A server that has not answered yet may well have the tools that it had before.
    const silent = this.#sources.filter(({ tools }) => !tools).map(({ key }) => this.#owner + key);
    for (const [name, provider] of this.#providers) {
      if (wanted.has(name) || (silent.includes(provider) && this.#allows(name))) continue;
      this.#providers.delete(name);
      this.#host.withdraw(name);
    }
    for (const tool of wanted.values()) {
      this.#providers.set(tool.name, tool.provider);
      this.#host.offer(tool);
    }
    this.#host.announce().catch(() => this.#setup.log.warn('tools could not be announced; trying again'));
  }

  /** How many of a source's tools are on offer. */
  count({ key }: ToolSource): number {
    return [...this.#providers.values()].filter((provider) => provider === this.#owner + key).length;
  }

  close(): void {
    this.#sources = undefined;
    this.#host.close();
  }

  #allows(name: string): boolean {
    return matchesAny(name, this.#setup.config.allowed_tools);
  }

  /** Of two tools with one name, the one that is on offer keeps it, so that no call goes to the wrong server. */
  #choose(sources: ToolSource[]): { wanted: Map<string, ServedTool>; clashes: string[] } {
    const wanted = new Map<string, ServedTool>();
    const clashes: string[] = [];
    for (const { key, tools = [] } of sources) {
      const provider = this.#owner + key;
      for (const tool of tools.filter(({ name }) => this.#allows(name))) {
        const { name } = tool;
        const rival = wanted.get(name)?.provider.slice(this.#owner.length);
        if (rival) {
          const remedy = 'Give one of the MCP servers a prefix, or leave the tool out of allowed_tools';
          clashes.push(`${rival} and ${key} both have a tool called ${name}. ${remedy}`);
          if (this.#providers.get(name) !== provider) continue;
        }
        wanted.set(name, {
          ...tool,
          provider,
          approvalRequired: matchesAny(name, this.#setup.config.approval_required),
        });
      }
    }
    return { wanted, clashes };
  }
}
