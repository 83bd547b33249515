// The test server as a badly behaved program: it logs on both outputs, and only SIGINT or SIGKILL ends it.
import { existsSync } from 'node:fs';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { mcpServer } from './mcp-server.ts';

if (existsSync('refuse-to-start')) {
  console.error(`no licence for ${process.env.API_KEY}`);
  process.exit(3);
}
if (process.argv.includes('--stubborn')) {
  process.on('SIGTERM', () => {});
  setTimeout(() => process.exit(), 120_000);
}
console.log('starting up');
process.stdin.on('data', (request) => console.error(`server log: ${request}`));
await mcpServer(process.cwd()).connect(new StdioServerTransport());
