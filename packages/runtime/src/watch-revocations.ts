import { buckets, type Link, linkKey, linksOf, type Principal, Revocation, reasonOf } from '@parley/protocol';
import { batched } from './batched.ts';
import type { Bus } from './bus/bus.ts';

export interface Revoked {
  all(): Revocation[];
  /** The first revoked link of a principal's chain, or of `more`. */
  linkOf(principal: Principal, ...more: Link[]): Link | undefined;
}

/** Follows the revocations. The function that it returns asks NATS each time, so none made before the call is missed. */
export function watchRevocations(bus: Bus): () => Promise<Revoked> {
  const known = new Map<string, Revocation>();
  const watch = bus.watchSummaries(buckets.revocations, Revocation, (key, revocation) => {
    if (revocation && !revocation.lifted_at) known.set(key, revocation);
    else known.delete(key);
  });
  const catchUp = batched(() =>
    // Not final: nobody is let on meanwhile, and nothing is given up.
    watch.catchUp().catch((cause) => Promise.reject(new Error(reasonOf(cause), { cause }))),
  );
  const revoked: Revoked = {
    all: () => [...known.values()],
    linkOf: (principal, ...more) =>
      known.size ? [...linksOf(principal), ...more].find((link) => known.has(linkKey(link))) : undefined,
  };
  return () => catchUp().then(() => revoked);
}
