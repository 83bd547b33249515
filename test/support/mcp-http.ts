import { createServer } from 'node:http';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';
import { listen } from '@parley/runtime';
import { mcpServer } from './mcp-server.ts';
import { cleanUp } from './scratch.ts';

/** The test server over Streamable HTTP, for holders of `token`. */
export async function startHttpMcp(dir, token) {
  const sessions = new Map();
  const server = createServer(async (request, response) => {
    if (request.headers.authorization !== `Bearer ${token}`) return response.writeHead(401).end();
    const id = request.headers['mcp-session-id'];
    if (id) return sessions.get(id)?.handleRequest(request, response) ?? response.writeHead(404).end();
    const transport = new StreamableHTTPServerTransport({
      sessionIdGenerator: () => crypto.randomUUID(),
      onsessioninitialized: (made) => void sessions.set(made, transport),
    });
    await mcpServer(dir).connect(transport);
    await transport.handleRequest(request, response);
  });
  const port = await listen(server, '127.0.0.1', 0, 'Run the test again');
  async function stop() {
    server.close().closeAllConnections();
    for (const transport of sessions.values()) await transport.close();
    sessions.clear();
  }
  cleanUp(stop);
  return {
    url: `http://127.0.0.1:${port}/mcp`,
    forgetSessions: () => sessions.clear(),
    stop,
    resume: () => listen(server, '127.0.0.1', port, 'Run the test again'),
  };
}
