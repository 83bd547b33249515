import { subjects } from '@parley/protocol';
import { abortUses, defineService, watchAborts } from '@parley/runtime';
import { modelMetrics } from './metrics.ts';
import { checkPrices } from './routing/check-prices.ts';
import { describeModels } from './routing/describe-models.ts';
import { linkChains } from './routing/link-chains.ts';
import { openEndpoints } from './routing/open-endpoints.ts';
import { ModelSettings } from './settings.ts';
import { startStandIn } from './stand-in.ts';

/** Answers model requests from OpenAI-compatible endpoints. A request whose answer is stored is not sent again. */
export const agenticModel = defineService({
  name: 'agentic-model',
  config: ModelSettings,
  uses: [
    abortUses,
    {
      reads: [subjects.agentRequest],
      publishes: [subjects.agentResponse],
      broadcasts: ['agent.stream.>', 'user.stream.>'],
    },
  ],
  async start({ bus, config, mesh, log, metrics: registry, announce, onStop }) {
    // Loaded here, so that commands which only read the settings do not pay for `openai`.
    const { answerRequest, refuseRequest } = await import('./answer-request.ts');

    const standIn = mesh.model_registry.endpoints.size + config.endpoints.size === 0 ? await startStandIn() : undefined;
    if (standIn) onStop(standIn.close);
    const endpoints = openEndpoints(mesh, { ...config, endpoints: standIn?.endpoints ?? config.endpoints });
    const chains = linkChains(mesh, config, endpoints);
    checkPrices(mesh, chains);
    for (const line of standIn ? [standIn.notice] : describeModels(mesh, chains)) announce('Model', line);

    const metrics = modelMetrics(registry, [...endpoints.values()]);
    const setup = { bus, config, log, metrics, chains, aborts: watchAborts(bus) };
    bus.consume(
      subjects.agentRequest,
      {
        concurrency: config.max_concurrent,
        // Long enough that a request which finds no room is refused by `tryChain` first, whose error names the endpoint.
        giveUpAfter: 2 * config.queue_timeout + config.timeout,
        refuse: refuseRequest,
      },
      (request, delivery) => answerRequest(setup, request, delivery),
    );
  },
});
