import { appendFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Server } from '@modelcontextprotocol/sdk/server/index.js';
import { CallToolRequestSchema, ListToolsRequestSchema } from '@modelcontextprotocol/sdk/types.js';

const PAGE = 4;
const says = (text) => ({ content: [{ type: 'text', text }] });

/** An MCP server on the official SDK. It notes each run in `dir`, where `hold` also waits for a file named by its tag. */
export function mcpServer(dir) {
  const server = new Server({ name: 'test', version: '1' }, { capabilities: { tools: { listChanged: true } } });
  const note = (tag, entry) => appendFileSync(join(dir, `${tag}.runs`), `${JSON.stringify(entry)}\n`);

  async function hold({ tag }, { signal, _meta }) {
    note(tag, { key: _meta['parley/idempotency-key'], pid: process.pid });
    while (!existsSync(join(dir, tag)) && !signal.aborted) await sleep(20);
    if (signal.aborted) note(`${tag}-aborted`, {});
    return says('released');
  }

  const tools = {
    echo: ({ text }) => says(text),
    fail: ({ text }) => ({ ...says(text), isError: true }),
    reply: ({ result }) => result,
    big: ({ bytes }) => says('x'.repeat(bytes)),
    process: () => says(JSON.stringify({ env: process.env, cwd: process.cwd(), pid: process.pid })),
    hold,
    hold_again: hold,
    'odd.name': () => says('odd'),
    broken: () => says('never offered'),
    old: () => says('old'),
    async upgrade() {
      delete tools.old;
      tools.new = () => says('new');
      await server.sendToolListChanged();
      return says('upgraded');
    },
  };

  server.setRequestHandler(ListToolsRequestSchema, ({ params }) => {
    const from = Number(params?.cursor ?? 0);
    const all = Object.keys(tools).map((name) => ({
      name,
      inputSchema: { type: 'object', properties: { text: { type: name === 'broken' ? 'words' : 'string' } } },
      annotations: { idempotentHint: name === 'hold_again' },
    }));
    return { tools: all.slice(from, from + PAGE), nextCursor: from + PAGE < all.length ? `${from + PAGE}` : undefined };
  });
  server.setRequestHandler(CallToolRequestSchema, ({ params }, extra) => tools[params.name](params.arguments, extra));
  return server;
}
