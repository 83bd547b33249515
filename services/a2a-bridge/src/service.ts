import { accessUses, guardRoutes, openAccess } from '@parley/access';
import { gatewayUses, openDirectGateway } from '@parley/gateway';
import { publicJwks } from '@parley/identity';
import { buckets, subjects } from '@parley/protocol';
import { defineService } from '@parley/runtime';
import { A2aSettings } from './settings.ts';
import { Tasks } from './tasks.ts';

/** Speaks A2A with partners, both ways, and carries what the gateway lets through. */
export const a2aBridge = defineService({
  name: 'a2a-bridge',
  config: A2aSettings,
  uses: [...gatewayUses, accessUses, { writes: [buckets.a2aTasks], publishes: [subjects.agentSignal] }],
  idle: ({ serve, partners }) =>
    serve || partners.size ? undefined : 'set a2a_bridge.serve to true, or add an agent under a2a_bridge.partners',
  async start(service) {
    const { bus, config, mesh, http, log, stopping, announce } = service;
    // Loaded here, so that commands which only read the settings do not pay for the SDK.
    const [{ remoteCaller }, { a2aRoutes }, { agentCards }] = await Promise.all([
      import('./call-remote.ts'),
      import('./routes.ts'),
      import('./agent-card.ts'),
    ]);
    const gateway = await openDirectGateway(service, config.max_message_bytes, (keys) => remoteCaller(service, keys));
    const called = [...config.partners].map(([id, { url }]) => `${id} at ${url}`);
    announce('A2A', (config.serve ? ['served under /a2a', ...called] : called).join('; '));
    if (!config.serve) return;

    const access = openAccess(bus, mesh);
    const tasks = new Tasks(bus, mesh);
    const cards = agentCards(mesh, config, gateway.keys);
    const answers = { filter: `${subjects.exchangeSent.prefix}.*.answer.*`, keepTrying: true };
    bus.consume(subjects.exchangeSent, answers, (answer) => tasks.noteAnswer(answer));

    const shared = { gateway, tasks, cards, config, log, stopping, revocations: access.revocations };
    http.get('/.well-known/agent-card.json', async (c) => c.json(await cards.publicJson(c)));
    http.get('/.well-known/jwks.json', (c) => c.json(publicJwks(gateway.keys())));
    http.route(
      '/a2a',
      guardRoutes(access, a2aRoutes, (principal) => ({ ...shared, principal })),
    );
  },
});
