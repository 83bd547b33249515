import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport, StreamableHTTPError } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { ErrorCode, McpError, ToolListChangedNotificationSchema } from '@modelcontextprotocol/sdk/types.js';
import { type CallContext, ConnectionLost, ToolFailure, within } from '@parley/runtime';
import { z } from 'zod';
import { networkFault } from '../network-fault.ts';
import { ChildTransport } from './child-transport.ts';
import type { Launch } from './launch.ts';
import { CallResult } from './result-text.ts';

/** A command like `npx` may first have to fetch the server. */
const START_MS = { command: 120_000, url: 10_000 };
const MAX_PAGES = 1000;
const NO_TIMEOUT = 2 ** 31 - 1;

/** Each tool is checked on its own, so that a broken one does not hide the rest. */
const Page = z.object({ tools: z.array(z.unknown()), nextCursor: z.string().nullish() });

export type Address = Launch | { url: string; headers: Record<string, string> };

/** One connection to an MCP server, from its handshake until it is lost. */
export class Session {
  /** Resolves, once the connection has ended, with the reason. */
  readonly ended: Promise<string>;

  readonly #client = new Client({ name: 'parley', version: '1' });
  readonly #transport: ChildTransport | StreamableHTTPClientTransport;
  #fault?: string;
  #probing?: Promise<void>;

  constructor(address: Address, onToolsChanged: () => void) {
    this.#transport =
      'url' in address
        ? new StreamableHTTPClientTransport(new URL(address.url), { requestInit: { headers: address.headers } })
        : new ChildTransport(address);
    this.#client.setNotificationHandler(ToolListChangedNotificationSchema, onToolsChanged);
    this.ended = new Promise((resolve) => {
      this.#client.onclose = () => resolve(this.#child?.ending ?? this.#fault ?? 'the connection closed');
    });
  }

  get isOpen(): boolean {
    return this.#client.transport !== undefined && !this.#fault && !this.#child?.ending;
  }

  get stderr(): string {
    return this.#child?.stderr ?? '';
  }

  get #child(): ChildTransport | undefined {
    return this.#transport instanceof ChildTransport ? this.#transport : undefined;
  }

  async open(): Promise<void> {
    await this.#client.connect(this.#transport, { timeout: this.#child ? START_MS.command : START_MS.url });
    // Over HTTP nothing closes when the server goes away or forgets the session: there are only errors.
    if (!this.#child) this.#client.onerror = () => void this.#probe();
  }

  async listTools(): Promise<unknown[]> {
    if (!this.#client.getServerCapabilities()?.tools) return [];
    const tools: unknown[] = [];
    let cursor: string | undefined;
    for (let pages = 0; pages < MAX_PAGES; pages++) {
      const page = await this.#client.request({ method: 'tools/list', params: { cursor } }, Page);
      tools.push(...page.tools);
      if (!page.nextCursor) return tools;
      cursor = page.nextCursor;
    }
    throw new Error('its list of tools does not end');
  }

  async call(name: string, given: Record<string, unknown>, { signal, idempotencyKey }: CallContext) {
    const params = { name, arguments: given, _meta: { 'parley/idempotency-key': idempotencyKey } };
    try {
      return await this.#client.request({ method: 'tools/call', params }, CallResult, { signal, timeout: NO_TIMEOUT });
    } catch (error) {
      throw await this.#classify(error);
    }
  }

  /** Why something failed, in words that hold nothing that the server said. */
  explain(error: unknown): string {
    if (this.#child?.ending) return this.#child.ending;
    if (error instanceof StreamableHTTPError && (error.code ?? 0) > 0) return `HTTP ${error.code}`;
    if (error instanceof McpError)
      return error.code === ErrorCode.RequestTimeout ? 'no answer' : `MCP error ${error.code}`;
    const isGarbled = error instanceof z.core.$ZodError || error instanceof SyntaxError;
    return isGarbled || error instanceof StreamableHTTPError ? 'its answer is not MCP' : networkFault(error).reason;
  }

  async close(): Promise<void> {
    if (this.isOpen && this.#transport instanceof StreamableHTTPClientTransport) {
      this.#fault = 'the connection closed';
      await within(
        1000,
        this.#transport.terminateSession().catch(() => {}),
      );
    }
    await this.#client.close();
  }

  async #classify(error: unknown): Promise<Error> {
    if (error instanceof ConnectionLost) return error;
    const lost = (reason: string, mayHaveRun: boolean) =>
      new ConnectionLost(`the connection to the tool's server was lost during the call (${reason})`, { mayHaveRun });

    if (error instanceof McpError) {
      if (error.code === ErrorCode.ConnectionClosed && !this.isOpen) return lost(await this.ended, true);
      return new ToolFailure(error.code === ErrorCode.InvalidParams ? 'invalid_args' : 'external', error.message);
    }
    if (error instanceof z.core.$ZodError)
      return new ToolFailure('external', 'the tool ran, but its answer is not MCP.');

    const status = error instanceof StreamableHTTPError ? (error.code ?? 0) : 0;
    if (status < 300 || status >= 500) return lost(this.explain(error), networkFault(error).mayHaveArrived);
    // The server refused the request. If that is because it has forgotten the session, the next session takes the call.
    await this.#probe();
    if (!this.isOpen) return lost(`HTTP ${status}`, false);
    const kind = status === 401 || status === 403 ? 'permission' : 'external';
    return new ToolFailure(kind, `the call was not run, because its server refused it (HTTP ${status}).`);
  }

  /** Ends the session if the server no longer has it. One that is slow, busy, or answers with an error still does. */
  #probe(): Promise<void> {
    this.#probing ??= this.#client
      .ping({ timeout: START_MS.url })
      .then(
        () => {},
        (error) => {
          if (error instanceof McpError || (error instanceof StreamableHTTPError && error.code === 429)) return;
          this.#fault ??= this.explain(error);
          return this.#client.close();
        },
      )
      .finally(() => {
        this.#probing = undefined;
      });
    return this.#probing;
  }
}
