import { ANNOUNCEMENT_MS, subjects, type ToolAnnouncement, type ToolCall } from '@parley/protocol';
import type { Bus } from '../bus/bus.ts';
import type { Handler, HandlerOptions } from '../bus/handle.ts';
import { refuseCall } from './answer-calls.ts';
import type { ServedTool } from './served-tool.ts';

const RENEW_MS = ANNOUNCEMENT_MS / 24;
const RETRY_MS = 1000;

export type ToolOffer = Omit<ServedTool, 'repeatable' | 'isUp' | 'run'> & Pick<ToolAnnouncement, 'ceiling'>;

/** Keeps tools announced, and hands their calls to a handler. Any number of replicas may offer one. */
export class ToolOffers<Tool extends ToolOffer = ToolOffer> {
  readonly #bus: Bus;
  readonly #answer: Handler<ToolCall>;
  readonly #options: HandlerOptions;
  readonly #tools = new Map<string, Tool>();
  /** A withdrawn tool stays here, because loops that were offered it can still call it. */
  readonly #consumed = new Set<string>();
  readonly #unannounced = new Map<string, ToolAnnouncement>();
  readonly #timers: NodeJS.Timeout[];
  #announcing?: Promise<void>;

  constructor(
    bus: Bus,
    answer: (find: (name: string) => Tool | undefined) => Handler<ToolCall>,
    options: HandlerOptions = {},
  ) {
    this.#options = options;
    this.#bus = bus;
    this.#answer = answer((name) => this.#tools.get(name));
    const renew = () => {
      for (const tool of this.#tools.values()) this.#unannounced.set(tool.name, announcementOf(tool));
    };
    this.#timers = [setInterval(renew, RENEW_MS), setInterval(() => this.announce().catch(() => {}), RETRY_MS)];
  }

  /** Whether every change has been announced. */
  get isAnnounced(): boolean {
    return this.#unannounced.size === 0;
  }

  /** Serves a tool, in place of any other with its name. */
  offer(tool: Tool): void {
    const { name } = tool;
    const before = this.#tools.get(name);
    const announcement = announcementOf(tool);
    this.#tools.set(name, tool);
    if (!before || JSON.stringify(announcementOf(before)) !== JSON.stringify(announcement)) {
      this.#unannounced.set(name, announcement);
    }
    if (this.#consumed.has(name)) return;
    this.#consumed.add(name);
    const { toolExecute } = subjects;
    const options = { name: `tool-exec-${name}`, filter: `${toolExecute.prefix}.${name}`, refuse: refuseCall };
    this.#bus.consume(toolExecute, { ...options, ...this.#options }, this.#answer);
  }

  withdraw(name: string): void {
    this.#tools.delete(name);
    this.#unannounced.set(name, { name, description: '', parameters: {}, available: false });
  }

  /** Announces the changes so far. If that fails, it is also tried again in the background. */
  async announce(): Promise<void> {
    while (!this.isAnnounced) {
      // One round at a time, so that an offer cannot overtake the withdrawal that follows it.
      this.#announcing ??= this.#publishChanges().finally(() => {
        this.#announcing = undefined;
      });
      await this.#announcing;
    }
  }

  /** Stops announcing. The tools stay on offer, and their calls wait for a replica or the next start. */
  close(): void {
    for (const timer of this.#timers) clearInterval(timer);
  }

  async #publishChanges(): Promise<void> {
    const announced_at = new Date().toISOString();
    const sent = await Promise.allSettled(
      [...this.#unannounced].map(async ([name, announcement]) => {
        await this.#bus.publish(subjects.toolAnnounce.message({ ...announcement, announced_at }));
        if (this.#unannounced.get(name) === announcement) this.#unannounced.delete(name);
      }),
    );
    for (const each of sent) if (each.status === 'rejected') throw each.reason;
  }
}

function announcementOf(tool: ToolOffer): ToolAnnouncement {
  const { name, description, parameters, provider, classification, ceiling } = tool;
  return {
    name,
    description,
    parameters,
    provider,
    classification,
    ceiling,
    approval_required: tool.approvalRequired,
    timeout_ms: tool.timeoutMs,
  };
}
