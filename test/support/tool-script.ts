import { unique } from './scratch.ts';

/** An assistant message that calls tools, each given as `[name, arguments]`. Ids repeat, as real models' do. */
export const calling = (...calls) => ({
  content: null,
  tool_calls: calls.map(([name, given = {}], index) => ({
    id: `call_${index}`,
    type: 'function',
    function: { name, arguments: typeof given === 'string' ? given : JSON.stringify(given) },
  })),
});

/** What the model has been sent since the user's last message. */
export const thisTurn = ({ body }) =>
  body.messages.slice(body.messages.findLastIndex(({ role }) => role === 'user') + 1);

export const toolResults = (call) => thisTurn(call).flatMap(({ role, content }) => (role === 'tool' ? [content] : []));

/** Scripts a new prompt: the model makes each round of calls in turn, then answers with all results, joined by " | ". */
export function promptFor(model, ...rounds) {
  const prompt = unique('prompt');
  model.on(
    prompt,
    (call) => rounds[thisTurn(call).filter(({ role }) => role === 'assistant').length] ?? toolResults(call).join(' | '),
  );
  return prompt;
}

/** A tool written with the plain `nats` package. `run` returns fields of the result, or nothing to stay silent. */
export async function plainTool(client, name, run, announcement = {}) {
  const calls = [];
  client.nc.subscribe(`tool.execute.${name}`, {
    async callback(_, message) {
      const call = message.json().payload;
      calls.push(call);
      const fields = await run(call);
      if (fields) await client.publish(`tool.result.${call.id}`, { call_id: call.id, ...fields });
    },
  });
  if (announcement) {
    await client.publish(`tool.announce.${name}`, {
      name,
      description: name,
      parameters: { type: 'object' },
      ...announcement,
    });
  }
  return calls;
}
