import type { Gateway } from '@parley/gateway';
import { holdLease, type Lease, type ServiceContext } from '@parley/runtime';
import { describeGroup, groupsFor } from './groups.ts';
import { groupJoiner, type Joined } from './join-groups.ts';
import { bridgeMetrics } from './metrics.ts';
import type { SlimSettings } from './settings.ts';
import { slimNameOf } from './slim-identity.ts';

/** Invitations go to a name, so one replica at a time holds the name, and with it every group. */
export function holdGroups(service: ServiceContext<SlimSettings>, gateway: Gateway): void {
  const { bus, config, mesh, log, announce, readyUnless, onStop } = service;
  let lease: Lease | undefined;
  let joined: Joined | undefined;
  const metrics = bridgeMetrics(service.metrics, () => joined?.membership.sessions ?? []);
  const join = groupJoiner(service, gateway, metrics);

  function begin(): () => Promise<void> {
    joined = join();
    return async () => {
      await joined?.leave();
      joined = undefined;
    };
  }

  for (const group of groupsFor(config.groups, gateway.partners())) announce('', describeGroup(group));
  const unfollow = gateway.followPartners((partners) => {
    // A mesh whose partners all speak A2A needs no SLIM node.
    const isAllA2a = partners.length > 0 && partners.every(({ groups }) => groups.length === 0);
    if (config.groups.length || !isAllA2a)
      lease ??= holdLease(bus, log, `slim-bridge ${slimNameOf(config, mesh)}`, begin);
  });
  onStop(() => lease?.release());
  onStop(unfollow);
  readyUnless(() => (lease?.role === 'unknown' ? 'slim-bridge is waiting for its lease' : undefined));
  readyUnless(() => joined?.membership.problem && `slim-bridge ${joined.membership.problem}`);
}
