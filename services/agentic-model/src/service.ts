import { AgentRequest, ParleyError, streamSubject, subjects, validFields } from '@parley/protocol';
import { defineService, Endpoint } from '@parley/runtime';
import { ModelSettings } from './settings.ts';
import { startStandIn } from './stand-in.ts';

const failure = (request_id: string, { code, message }: ParleyError) =>
  subjects.agentResponse.message({
    request_id,
    status: 'error',
    code,
    error: message,
    token_usage: { prompt_tokens: 0, completion_tokens: 0 },
  });

/** Answers model requests from OpenAI-compatible endpoints. A request whose answer is stored is not sent again. */
export const agenticModel = defineService({
  name: 'agentic-model',
  config: ModelSettings,
  async start({ bus, config, mesh, announce, onStop }) {
    // Loaded here, so that commands which only read the settings do not pay for `openai`.
    const [{ openEndpoints }, { complete }] = await Promise.all([import('./endpoints.ts'), import('./complete.ts')]);

    const standIn = mesh.model_registry.endpoints.size + config.endpoints.size === 0 ? await startStandIn() : undefined;
    if (standIn) onStop(standIn.close);
    const own = standIn
      ? new Map([['stand-in', Endpoint.parse({ url: standIn.url, model: 'stand-in' })]])
      : config.endpoints;
    const endpoints = openEndpoints(mesh, { ...config, endpoints: own });
    const { fallback } = endpoints;
    announce(
      'Model',
      standIn
        ? 'a stand-in that repeats your message, not a language model. Use --model ollama:NAME or openai:NAME'
        : fallback
          ? `${fallback.model} at ${new URL(fallback.url).origin}`
          : 'no default: each request must name one',
    );

    bus.consume(
      subjects.agentRequest,
      {
        concurrency: config.max_concurrent,
        refuse(error, payload) {
          const { request_id } = validFields(AgentRequest, payload);
          return request_id ? [failure(request_id, error)] : [];
        },
      },
      async (request, { repeat, signal }) => {
        const { request_id } = request;
        if (repeat && (await bus.isStored(subjects.agentResponse.message({ request_id, status: 'complete' }))))
          return [];
        try {
          const response = await complete(endpoints.resolve(request.model), request, config, signal, (delta) =>
            bus.broadcast(streamSubject(request_id), { request_id, ...delta }),
          );
          return [subjects.agentResponse.message(response)];
        } catch (error) {
          if (error instanceof ParleyError) return [failure(request_id, error)];
          throw error;
        }
      },
    );
  },
});
