import { gatewayUses, hasPolicy, openGateway } from '@parley/gateway';
import { buckets, channelSubjects, SLIM_CHANNEL, slimSessionSubjects, subjects } from '@parley/protocol';
import { defineService, leaseUses } from '@parley/runtime';
import { holdGroups } from './hold-groups.ts';
import { hostNode } from './host-node.ts';
import { SlimSettings } from './settings.ts';
import { slimNameOf } from './slim-identity.ts';

export { hostNode, type SlimSettings, slimNameOf };

const { messages, responses } = channelSubjects(SLIM_CHANNEL);

/** Joins partners' SLIM groups under MLS, and carries what the gateway lets through. */
export const slimBridge = defineService({
  name: 'slim-bridge',
  config: SlimSettings,
  uses: [
    ...gatewayUses,
    leaseUses,
    {
      reads: [subjects.userResponse, buckets.loops],
      publishes: [
        { ...subjects.userMessage, filter: messages },
        { ...subjects.userResponse, filter: responses },
      ],
      broadcasts: [slimSessionSubjects.report],
      listens: [slimSessionSubjects.query],
    },
  ],
  idle: ({ groups, host_node }, mesh) =>
    groups.length || host_node || hasPolicy(mesh)
      ? undefined
      : 'add a partner with parley partner accept or a group under slim_bridge.groups, or set slim_bridge.host_node',
  async start(service) {
    const { config, mesh, log, announce, readyUnless, onStop } = service;
    const isMember = config.groups.length > 0 || hasPolicy(mesh);
    const place = `${config.slim_endpoint}${config.host_node ? ' (hosted here)' : ''}`;
    announce('SLIM', isMember ? `${place}, as ${slimNameOf(config, mesh)}` : place);

    if (config.host_node) {
      const node = await hostNode(config, mesh, log);
      onStop(() => node.stop());
      readyUnless(() => node.problem && `the SLIM node ${node.problem}`);
    }
    if (!isMember) return;

    const gateway = await openGateway(service, config.max_message_bytes);
    holdGroups(service, gateway);
  },
});
