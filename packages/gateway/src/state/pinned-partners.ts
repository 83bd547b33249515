import { type Bus, watchRevocations } from '@parley/runtime';
import type { Partner } from '../policy/policy.ts';
import { Directory } from './directory.ts';

/** Returns what lists the partners that are not revoked, each with its newest keys. */
export function pinnedPartners(bus: Bus): () => Promise<Partner[]> {
  const directory = new Directory(bus);
  const revocations = watchRevocations(bus);
  return async () => {
    const [{ partners }, { linkOf }] = await Promise.all([directory.current(), revocations()]);
    return [...partners.values()]
      .filter(({ id, revoked }) => !revoked && !linkOf({ class: 'partner', id, chain: [] }))
      .map((partner) => directory.withNewestKeys(partner));
  };
}
