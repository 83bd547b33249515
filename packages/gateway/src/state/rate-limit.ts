import { buckets, Count, didToken, ParleyError } from '@parley/protocol';
import { type Bus, batched } from '@parley/runtime';
import { z } from 'zod';
import type { Partner } from '../policy/policy.ts';

/** How many requests were let in during each recent second. */
const Window = z.object({ seconds: z.array(z.tuple([Count, Count])) });

/**
 * Counts a request against its partner's limit, or throws. No minute holds more than the limit, whichever replicas
 * took them. Requests that come together share one write.
 */
export function rateLimiter(bus: Bus): (partner: Partner) => Promise<void> {
  const windows = bus.store(buckets.partnerRates, Window, { isHot: () => true });
  const queues = new WeakMap<Partner, ReturnType<typeof batched<number>>>();

  async function grant({ did, rate_limit_per_minute: limit }: Partner, wanted: number): Promise<number> {
    let granted = 0;
    await windows.apply(didToken(did), (window) => {
      const now = Math.floor(Date.now() / 1000);
      const recent = new Map(window?.seconds.filter(([second]) => second >= now - 60));
      granted = Math.min(wanted, limit - [...recent.values()].reduce((sum, count) => sum + count, 0));
      const seconds = [...recent.set(now, (recent.get(now) ?? 0) + granted)];
      return { state: granted > 0 ? { seconds } : undefined, publish: [] };
    });
    return granted;
  }

  return async (partner) => {
    const join = queues.get(partner) ?? batched((wanted) => grant(partner, wanted));
    queues.set(partner, join);
    const { outcome: granted, place } = await join();
    if (place < granted) return;
    const limit = `${partner.rate_limit_per_minute} requests a minute`;
    throw new ParleyError('rate_limited', `The limit is ${limit}. Wait, and send it under a new id.`);
  };
}
