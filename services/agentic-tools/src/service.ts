import { subjects } from '@parley/protocol';
import { defineService, toolHostUses, within } from '@parley/runtime';
import { httpTool } from './http-tool.ts';
import { Offers } from './offers.ts';
import { ToolsSettings } from './settings.ts';

/** How long the start waits for the servers' tools, so that the first loops are offered them. */
const FIRST_CONTACT_MS = 5000;

/** Offers the tools of MCP servers and HTTP endpoints to agents, and runs their calls. */
export const agenticTools = defineService({
  name: 'agentic-tools',
  config: ToolsSettings,
  uses: [...toolHostUses, { reads: [subjects.toolAnnounce] }],
  // An empty list keeps it on, to withdraw the tools that were there before.
  idle: ({ mcp_servers, http_tools }) =>
    mcp_servers || http_tools ? undefined : 'add a server under agentic_tools.mcp_servers, or a tool under http_tools',
  async start({ bus, config, mesh, log, announce, readyUnless, onStop }) {
    // Loaded here, so that commands which only read the settings do not pay for the MCP SDK.
    const { McpServer } = await import('./mcp/server.ts');
    const { timeout, mcp_servers = [], http_tools = [] } = config;
    const endpoints = [...http_tools].map(([name, settings]) => httpTool(name, settings, timeout, mesh));
    const servers = [...mcp_servers].map(([name, settings]) => new McpServer({ name, settings, timeout, mesh, log }));
    const sources = [...endpoints, ...servers];

    const offers = new Offers({ bus, config, mesh, log });
    onStop(() => Promise.all(servers.map((server) => server.stop())));
    onStop(() => offers.close());
    await within(FIRST_CONTACT_MS, Promise.all(servers.map((server) => server.start(() => offers.update()))));
    await offers.open(sources);

    readyUnless(() => offers.problem);
    for (const server of servers)
      readyUnless(() => server.problem && `the MCP server ${server.name} ${server.problem}`);

    const count = sources.reduce((sum, source) => sum + offers.count(source), 0);
    const missing = servers.filter(({ tools }) => !tools).map(({ name }) => name);
    announce('Tools', `${count} on offer${missing.length ? `; waiting for ${missing.join(', ')}` : ''}`);
  },
});
