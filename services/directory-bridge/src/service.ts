import { pinnedPartners } from '@parley/gateway';
import { openKeys } from '@parley/identity';
import { buckets, subjects } from '@parley/protocol';
import { defineService, holdLease, leaseUses, ToolHost, toolHostUses, within } from '@parley/runtime';
import { deregisterAll } from './deregister-all.ts';
import { discover, discoveryTool } from './discover.ts';
import { followBucket } from './follow-bucket.ts';
import { directoryMetrics } from './metrics.ts';
import { openDirectory } from './open-directory.ts';
import { ownRecords } from './own-records.ts';
import { Reconciler } from './reconciler.ts';
import { Registrations } from './registrations.ts';
import { DirectorySettings } from './settings.ts';

export { type DirectorySettings, discover, openDirectory, Registrations };

/** Every running replica answers here, so one that stops can tell whether it is the last. */
const REPLICAS = 'directory.replicas';

/** Keeps a directory equal to the bucket `OASF_RECORDS`, and lets agents search it. */
export const directoryBridge = defineService({
  name: 'directory-bridge',
  config: DirectorySettings,
  uses: [
    ...toolHostUses,
    leaseUses,
    {
      reads: [buckets.partners],
      writes: [buckets.oasfRecords, buckets.registrations],
      publishes: [subjects.registration],
      broadcasts: [REPLICAS],
      listens: [REPLICAS],
    },
  ],
  idle: ({ directory_url }, { agents }) =>
    directory_url || [...agents.values()].some(({ publish }) => publish)
      ? undefined
      : 'set directory_bridge.directory_url, or mark an agent with publish',
  async start({ bus, config, mesh, log, metrics, announce, onStop }) {
    const keys = await openKeys(mesh);
    const api = config.directory_url ? await openDirectory(config, mesh) : undefined;
    const setup = api && { bus, log, api, config, keys, org: mesh.org.id };
    const writeOwn = ownRecords(mesh, config, keys());
    let reconciler: Reconciler | undefined;

    if (setup) {
      const tools = new ToolHost(bus);
      tools.offer(discoveryTool(setup.api, pinnedPartners(bus), config.timeout));
      await tools.announce();
      bus.reply(REPLICAS, () => ({}));
      announce('Directory', `${config.directory_url} (${config.backend})`);
      onStop(setup.api.close);
      onStop(() => tools.close());
      onStop(async () => {
        if (config.deregister_on_shutdown && (await bus.isUnheard(REPLICAS)))
          await deregisterAll(setup, mesh.shutdown_timeout);
      });
    }

    const lease = holdLease(bus, log, 'directory-bridge', () => {
      const ending = new AbortController();
      reconciler = setup && new Reconciler(setup);
      const running = followBucket({ bus, log, writeOwn, reconciler }, ending.signal);
      return async () => {
        ending.abort();
        reconciler = undefined;
        await within(mesh.shutdown_timeout, running);
      };
    });
    onStop(lease.release);
    directoryMetrics(metrics, () => reconciler);
  },
});
