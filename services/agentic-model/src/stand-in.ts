import { randomBytes } from 'node:crypto';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { Endpoint, listen } from '@parley/runtime';
import { z } from 'zod';

const Request = z.object({ messages: z.array(z.object({ role: z.string(), content: z.unknown() })) });

/**
 * What answers when no model is configured: a chat completions endpoint on loopback that repeats the message, and says
 * that it is not a language model. Its path is random, so only this process can use it.
 */
export async function startStandIn() {
  const base = `/${randomBytes(16).toString('hex')}`;
  const server = createServer(async (request, response) => {
    const body = request.url?.startsWith(base) ? await json(request).catch(() => undefined) : undefined;
    const parsed = Request.safeParse(body);
    if (!parsed.success) return void response.writeHead(400).end();

    const message = { role: 'assistant', content: reply(parsed.data.messages) };
    response.setHeader('content-type', 'application/json');
    response.end(
      JSON.stringify({ object: 'chat.completion', choices: [{ index: 0, message, finish_reason: 'stop' }] }),
    );
  });
  const port = await listen(server, '127.0.0.1', 0, 'Configure a model instead');
  const free = { input_price_per_1m_tokens: 0, output_price_per_1m_tokens: 0 };
  const endpoint = Endpoint.parse({ url: `http://127.0.0.1:${port}${base}`, model: 'stand-in', ...free });
  return {
    endpoints: new Map([['stand-in', endpoint]]),
    notice: 'a stand-in that repeats your message, not a language model. Use --model ollama:NAME or openai:NAME',
    close: () => server.close().closeAllConnections(),
  };
}

function reply(messages: z.infer<typeof Request>['messages']): string {
  const said = messages.filter(({ role }) => role === 'user').map(({ content }) => content);
  const last = said.at(-1);
  return [
    `You said: ${typeof last === 'string' ? last : '(not text)'}`,
    `(Message ${said.length} of this conversation. This is a stand-in, not a language model: start Parley with --model ollama:NAME or --model openai:NAME for a real one.)`,
  ].join('\n');
}
