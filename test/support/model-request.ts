import { unique } from './scratch.ts';

/** Sends agentic-model a request under a new prompt, which `script` answers. `before` and `after` surround the prompt. */
export async function sendRequest({ client, model }, name, script = undefined, more = {}) {
  const { before = [], after = [], attachments = undefined, ...fields } = more;
  const [text, request_id] = [unique(), unique()];
  model.on(text, script);
  const messages = [...before, { role: 'user', content: text, attachments }, ...after];
  await client.publish(`agent.request.${request_id}`, {
    request_id,
    role: 'general',
    model: name,
    messages,
    ...fields,
  });
  return {
    text,
    request_id,
    calls: () => model.callsFor(text),
    /** The response, with the calls that the model got for it. */
    answered: async () => ({ ...(await client.first(`agent.response.${request_id}`)), calls: model.callsFor(text) }),
  };
}

export const askModel = async (mesh, name, script = undefined, more = {}) =>
  (await sendRequest(mesh, name, script, more)).answered();

/** A script that gives each call to the next of `scripts`, and all later ones to the last. */
export function inTurn(...scripts) {
  return (call) => (scripts.length > 1 ? scripts.shift() : scripts[0])(call);
}

/** The value of one of agentic-model's time series. */
export async function modelMetric(mesh, series) {
  const text = await (await fetch(`${mesh.of('agentic-model').url}/metrics`)).text();
  const line = text.split('\n').find((each) => each.startsWith(`parley_model_${series} `));
  return line && Number(line.split(' ').at(-1));
}
