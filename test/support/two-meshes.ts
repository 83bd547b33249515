import { onTestFailed } from 'vitest';
import { signedContract } from './foreign-org.ts';
import { startMesh } from './mesh.ts';
import { operation, ownOrg } from './own-org.ts';
import { until } from './scratch.ts';

export const GROUP = 'trade';

/** Has `caller` call `provider`, in the one group. Each `partner` is added to that organisation's file on the other. */
export async function agree(caller, provider, { moderator = undefined, partner = {}, terms = {} }) {
  const { file } = await signedContract([caller, provider], { operations: { echo: operation(provider.id) }, ...terms });
  for (const [own, other] of [
    [caller, provider],
    [provider, caller],
  ]) {
    own.write({
      [`contracts/${other.id}`]: file,
      [`sharing/${other.id}`]: { echo: { '*': 'share' } },
      [`partners/${other.id}`]: {
        did: other.did,
        keys: other.keys,
        trust: 'verified',
        classification_ceiling: 'internal',
        rate_limit_per_minute: 1_000_000,
        slim_name: `${other.id}/parley/bridge`,
        groups: [{ id: GROUP, moderator: own === moderator }],
        operations: own === provider ? { echo: { tool: 'echo' } } : {},
        ...partner,
      },
    });
  }
}

/** Two organisations under one contract. Acme calls, and moderates. */
export async function twoOrgs(partner = {}) {
  const [acme, globex] = await Promise.all([ownOrg('acme'), ownOrg('globex')]);
  await agree(acme, globex, { moderator: acme, partner });
  return [acme, globex];
}

/** An organisation's bridge on a NATS server of its own. */
export async function startOrg(org, slim_bridge, { flush = false, config = {} } = {}) {
  const settings = { reconnect_interval: '200ms', max_reconnect_attempts: 15, ...slim_bridge };
  const mesh = await startMesh({
    layout: 'split',
    flush,
    services: ['slim-bridge'],
    config: { ...org.config, ...config, slim_bridge: settings },
  });
  onTestFailed(() => console.error(`${org.id}:\n${mesh.logs().slice(-8000)}`));
  const metrics = async (running = mesh.of('slim-bridge')) => (await fetch(`${running.url}/metrics`)).text();
  return Object.assign(mesh, {
    metrics,
    inState: (state, running = undefined) =>
      until(async () => (await metrics(running)).includes(`slim_session_state{group="${GROUP}",state="${state}"} 1`)),
  });
}
