import { responseFilter, SLIM_CHANNEL, subjects } from '@parley/protocol';
import { defineService } from '@parley/runtime';
import { deliverAnswers } from './deliver-answer.ts';
import { hostNode } from './host-node.ts';
import { Inbox } from './inbox.ts';
import { memberSetup } from './member-setup.ts';
import { Membership } from './membership.ts';
import { bridgeMetrics } from './metrics.ts';
import { type Group, SlimSettings } from './settings.ts';

/** The SDK waits for each message to be confirmed, so throughput comes from having several on their way. */
const ANSWERS_IN_FLIGHT = 32;

/** How long an answer waits for a partner that is away. */
const ANSWER_KEPT_MS = 3600_000;

function describe({ name, members, allow_unsigned }: Group): string {
  const part = members.length ? `inviting ${members.join(', ')}` : 'by invitation';
  return `group ${name}, ${part}${allow_unsigned ? '' : '; refuses every message until allow_unsigned is set'}`;
}

/** Joins partners' SLIM groups under MLS. Their tasks and messages go onto the bus, and the answers go back. */
export const slimBridge = defineService({
  name: 'slim-bridge',
  config: SlimSettings,
  idle: ({ groups, host_node }) =>
    groups.length || host_node ? undefined : 'add a group under slim_bridge.groups, or set slim_bridge.host_node',
  async start({ bus, config, mesh, log, metrics: registry, announce, readyUnless, onStop }) {
    const setup = config.groups.length ? memberSetup(config, mesh) : undefined;
    const place = `${config.slim_endpoint}${config.host_node ? ' (hosted here)' : ''}`;
    announce('SLIM', setup ? `${place}, as ${setup.name}` : place);
    for (const group of config.groups) announce('', describe(group));

    if (config.host_node) {
      const node = await hostNode(config.slim_endpoint, mesh, log);
      onStop(() => node.stop());
      readyUnless(() => node.problem && `the SLIM node ${node.problem}`);
    }
    if (!setup) return;

    const metrics = bridgeMetrics(registry);
    const inbox = new Inbox(bus, config, log, metrics);
    const membership = new Membership(setup, log, (message) => inbox.take(message));
    onStop(() => membership.leave().then(() => inbox.close(mesh.shutdown_timeout)));
    readyUnless(() => membership.problem && `slim-bridge ${membership.problem}`);

    bus.consume(
      subjects.userResponse,
      { filter: responseFilter(SLIM_CHANNEL), concurrency: ANSWERS_IN_FLIGHT, giveUpAfter: ANSWER_KEPT_MS },
      deliverAnswers(membership, config, metrics),
    );
  },
});
