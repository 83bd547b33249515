import { configError, type ServiceContext } from '@parley/runtime';
import type { Context } from './exchange/context.ts';
import { hasPolicy } from './policy/read-files.ts';
import { reviewPolicy } from './policy/review.ts';
import { applyPolicy, isStale } from './state/apply-policy.ts';

/** Puts the policy's folder in force, unless a later policy has replaced it, and checks that the keys are this mesh's. */
export async function applyAtStart(
  { bus, mesh, log, announce }: ServiceContext<unknown>,
  context: Context,
): Promise<void> {
  const reviewed = hasPolicy(mesh) ? await reviewPolicy(mesh, context.keys().did) : undefined;
  for (const warning of reviewed?.warnings ?? []) log.warn(warning);
  const stale = reviewed && (await isStale(bus, reviewed));
  if (reviewed && !stale) await applyPolicy(bus, reviewed, context.self);

  const { version, partners } = await context.directory.current();
  const { did } = context.keys();
  const contracts = [...partners.values()].flatMap((partner) => partner.contracts);
  if (contracts.some(({ parties }) => ![...parties.values()].includes(did))) {
    throw configError(
      mesh,
      'org.keys_dir',
      `has the keys of ${did}, which the contracts in force are not with. Give every replica the same keys`,
    );
  }
  for (const partner of context.tracedPartners.filter((id) => !partners.has(id))) {
    log.warn({ partner }, 'tracing.partners names a partner that the policy lacks; check its spelling');
  }
  if (partners.size) announce('Partners', `${[...partners.keys()].join(', ')} (policy ${version})`);
  if (stale) announce('', `${reviewed.dir} holds an older policy. To go back to it, run parley policy apply`);
}
