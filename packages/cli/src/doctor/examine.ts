import { Directory, hasPolicy, NO_POLICY, type Policy, reviewPolicy } from '@parley/gateway';
import { buckets, streamOf } from '@parley/protocol';
import type { Bus, Config } from '@parley/runtime';
import { withLink } from '../open-bus.ts';
import { didHere } from '../own-keys.ts';
import { readStatus, type Status, streamNamed } from '../status/read-status.ts';
import { checkCertificates, checkOwnKeys, checkPartners } from './check-expiry.ts';
import { checkModels } from './check-models.ts';
import { checkNats } from './check-nats.ts';
import { checkDirectory, checkSlim } from './check-peers.ts';
import { checkAudit, checkDeadLetters, checkServices } from './check-services.ts';
import { type Finding, faultIn, findingsOf } from './finding.ts';

type Checks = Record<string, () => Finding[] | Promise<Finding[]>>;

/** A check that cannot be made is a finding, and does not stop the others. */
async function run(checks: Checks): Promise<Finding[]> {
  const running = Object.entries(checks).map(async ([name, check]) => {
    try {
      return await check();
    } catch (error) {
      return [faultIn(name, error)];
    }
  });
  return (await Promise.all(running)).flat();
}

/** Every finding about the mesh. Without NATS, it still checks all that it can. */
export async function examine(config: Config): Promise<Finding[]> {
  const outside = run({
    models: () => checkModels(config),
    directory: () => checkDirectory(config),
    certificates: () => checkCertificates(config),
    keys: () => checkOwnKeys(config),
  });
  const inside = await withLink(config, async (link, bus) => {
    const status = await readStatus(link, bus, config);
    return run({
      nats: () => checkNats(status, config),
      services: () => checkServices(status),
      'dead letters': () => checkDeadLetters(status),
      audit: () => checkAudit(status, bus, config),
      policy: () => checkPolicy(config, { bus, status }),
    });
  }).catch(async (error) => [faultIn('nats', error), ...(await run({ policy: () => checkPolicy(config) }))]);
  return [...inside, ...(await outside)];
}

/** Goes by the policy in force, or by the files where none is. */
async function checkPolicy(config: Config, mesh?: { bus: Bus; status: Status }): Promise<Finding[]> {
  const directory = mesh && streamNamed(mesh.status, streamOf(buckets.partners)) && new Directory(mesh.bus);
  const applied = (await directory?.current()) ?? NO_POLICY;
  let written: Policy = NO_POLICY;
  const aboutFiles = await run({
    async policy() {
      if (!hasPolicy(config)) return [];
      written = (await reviewPolicy(config, await didHere(config))).policy;
      if (!mesh || written.version === applied.version) return [];
      return [
        findingsOf('policy').warning(
          'The files are not the policy in force.',
          'Run parley policy apply, if they are newer.',
        ),
      ];
    },
  });
  const policy = applied === NO_POLICY ? written : applied;
  return [
    ...aboutFiles,
    ...(await checkSlim(config, policy, mesh?.status)),
    ...checkPartners(policy, directory?.keysOf ?? (({ keys }) => keys)),
  ];
}
