// NOT a language model: a script that speaks OpenAI's streaming protocol, so that the example runs without one.
// It knows "read FILE" and "write FILE TEXT", and answers with whatever the tool said.
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

function nextMessage({ role, content }) {
  if (role === 'tool') return { content };
  const [, verb, path, text] = content.match(/^(read|write) (\S+) ?(.*)$/s) ?? [];
  if (!verb) return { content: 'I am a script, not a language model. Say "read FILE" or "write FILE TEXT".' };
  const [name, given] = verb === 'read' ? ['read_text_file', { path }] : ['write_file', { path, content: text }];
  const call = { index: 0, id: 'call_1', type: 'function', function: { name, arguments: JSON.stringify(given) } };
  return { tool_calls: [call] };
}

const server = createServer(async (request, response) => {
  try {
    const delta = nextMessage((await json(request)).messages.at(-1));
    const chunk = { choices: [{ index: 0, delta, finish_reason: delta.tool_calls ? 'tool_calls' : 'stop' }] };
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    response.end(`data: ${JSON.stringify(chunk)}\n\ndata: [DONE]\n\n`);
  } catch {
    response.writeHead(400).end();
  }
});
server.listen(Number(process.argv[2] ?? 8431), '127.0.0.1', () => {
  console.log(`A script, not a language model, at http://127.0.0.1:${server.address().port}/v1`);
});
