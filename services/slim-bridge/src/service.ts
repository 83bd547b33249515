import { gatewayUses, hasPolicy, openGateway } from '@parley/gateway';
import { buckets, channelSubjects, SLIM_CHANNEL, slimSessionSubjects, subjects } from '@parley/protocol';
import { defineService, holdLease, type Lease, leaseUses } from '@parley/runtime';
import { describeGroup, groupsFor } from './groups.ts';
import { hostNode } from './host-node.ts';
import { groupJoiner, type Joined } from './join-groups.ts';
import { bridgeMetrics } from './metrics.ts';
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
    const { bus, config, mesh, log, announce, readyUnless, onStop } = service;
    const isMember = config.groups.length > 0 || hasPolicy(mesh);
    const place = `${config.slim_endpoint}${config.host_node ? ' (hosted here)' : ''}`;
    announce('SLIM', isMember ? `${place}, as ${slimNameOf(config, mesh)}` : place);

    if (config.host_node) {
      const node = await hostNode(config, mesh, log);
      onStop(() => node.stop());
      readyUnless(() => node.problem && `the SLIM node ${node.problem}`);
    }
    if (!isMember) return;

    let joined: Joined | undefined;
    const gateway = await openGateway(service, config.max_message_bytes);
    const join = groupJoiner(
      service,
      gateway,
      bridgeMetrics(service.metrics, () => joined?.membership.sessions ?? []),
    );
    // Invitations go to a name, so one replica holds the name, and with it every group.
    let lease: Lease | undefined;
    const hold = () =>
      holdLease(bus, log, `slim-bridge ${slimNameOf(config, mesh)}`, () => {
        joined = join();
        return async () => {
          await joined?.leave();
          joined = undefined;
        };
      });
    gateway.followPartners((partners) => {
      for (const group of groupsFor(config.groups, partners)) announce('', describeGroup(group));
    })();
    // A mesh whose partners all speak A2A needs no SLIM node.
    const unfollow = gateway.followPartners((partners) => {
      const isAllA2a = partners.length > 0 && partners.every(({ groups }) => groups.length === 0);
      if (config.groups.length || !isAllA2a) lease ??= hold();
    });
    onStop(() => lease?.release());
    onStop(unfollow);
    readyUnless(() => (lease?.role === 'unknown' ? 'slim-bridge is waiting for its lease' : undefined));
    readyUnless(() => joined?.membership.problem && `slim-bridge ${joined.membership.problem}`);
  },
});
