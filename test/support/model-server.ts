import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { listen } from '@parley/runtime';
import { cleanUp } from './scratch.ts';

const usage = { prompt_tokens: 20, completion_tokens: 5 };

/**
 * Plays a language model over OpenAI's wire protocol. By default it answers "re: " and the last user text.
 *
 * `on(text, script)` takes over the calls whose last user text is `text`. A script gets the call and returns a string,
 * an assistant message, or nothing for the default; or it writes to `call.response` itself.
 */
export async function startModel() {
  const calls = [];
  const scripts = new Map();
  const server = createServer(async (request, response) => {
    if (request.url.endsWith('/models')) return sendJson(response, 200, { data: [{ id: 'scripted' }] });
    const body = await json(request).catch(() => undefined);
    if (!body) return;
    const said = body.messages.findLast(({ role }) => role === 'user')?.content;
    const call = { said, body, url: request.url, headers: request.headers, response, aborted: false };
    response.on('close', () => {
      call.aborted = !response.writableEnded;
    });
    calls.push(call);
    const answer = (await (scripts.get(said) ?? model.otherwise)?.(call)) ?? `re: ${said}`;
    if (!response.headersSent) reply(call, typeof answer === 'string' ? { content: answer } : answer);
  });
  const port = await listen(server, '127.0.0.1', 0, 'Run the test again');
  cleanUp(() => server.close().closeAllConnections());

  const model = {
    url: `http://127.0.0.1:${port}/v1`,
    calls,
    /** The script for every text that has none of its own. */
    otherwise: undefined,
    on: (text, script) => void scripts.set(text, script),
    callsFor: (text) => calls.filter(({ said }) => said === text),
    /** Keeps the calls for `text` waiting until the returned function is called. */
    hold(text) {
      const { promise, resolve } = Promise.withResolvers();
      scripts.set(text, () => promise);
      return resolve;
    },
  };
  return model;
}

function reply({ body, response }, message) {
  const finish_reason = message.tool_calls ? 'tool_calls' : 'stop';
  if (!body.stream) {
    return sendJson(response, 200, {
      choices: [{ index: 0, message: { role: 'assistant', ...message }, finish_reason }],
      usage,
    });
  }
  const words = (message.content ?? '').split(/(?<= )/).map((content) => ({ content }));
  const calls = (message.tool_calls ?? []).map((call, index) => ({ tool_calls: [{ index, ...call }] }));
  sendEvents(response, [
    ...[...words, ...calls].map((delta) => ({ choices: [{ index: 0, delta }] })),
    { choices: [{ index: 0, delta: {}, finish_reason }] },
    { choices: [], usage },
  ]);
}

export function sendJson(response, status, body, headers = {}) {
  response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
}

export function sendEvents(response, chunks) {
  const events = chunks.map((chunk) => `data: ${JSON.stringify(chunk)}\n\n`);
  response.writeHead(200, { 'content-type': 'text/event-stream' }).end(`${events.join('')}data: [DONE]\n\n`);
}
