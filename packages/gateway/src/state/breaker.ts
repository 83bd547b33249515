import { didToken } from '@parley/protocol';
import type { Partner } from '../policy/policy.ts';
import { isAhead, timeAt } from '../time.ts';
import type { Directory } from './directory.ts';
import { ofKind } from './records.ts';

export const MAX_FAILURES = 3;

/** Stops calls to one of a partner's operations once it keeps failing. All replicas share its state. */
export function breakerOf(directory: Directory, { did, breaker_reset }: Partner, operation: string) {
  const key = `breaker-${didToken(did)}-${operation}`;
  const known = () => ofKind('breaker', directory.record(key));
  const later = () => timeAt(Date.now() + breaker_reset);

  return {
    /** Until a call has succeeded again. */
    isTripped: () => known()?.open_until !== undefined,

    /** When its time is up, it lets one call try, and stays open for the others. */
    async admits(): Promise<boolean> {
      const until = known()?.open_until;
      if (!until) return true;
      if (isAhead(until)) return false;
      const { state, changed } = await directory.store.apply(key, (record) => {
        const breaker = ofKind('breaker', record);
        const isDue = breaker?.open_until && !isAhead(breaker.open_until);
        return { state: isDue ? { ...breaker, open_until: later() } : undefined, publish: [] };
      });
      return changed || !ofKind('breaker', state)?.open_until;
    },

    /** Counts a request's failure, once. Returns whether it is the one that opened the breaker. */
    async fail(requestId: string): Promise<boolean> {
      const { state } = await directory.store.apply(key, (record) => {
        const before = ofKind('breaker', record)?.failures ?? [];
        if (before.includes(requestId)) return { publish: [] };
        const failures = [...before.slice(0, MAX_FAILURES), requestId];
        const open_until = failures.length >= MAX_FAILURES ? later() : undefined;
        return { state: { kind: 'breaker', failures, open_until }, publish: [] };
      });
      return ofKind('breaker', state)?.failures[MAX_FAILURES - 1] === requestId;
    },

    async succeed(): Promise<void> {
      if (!known()?.failures.length) return;
      await directory.store.apply(key, () => ({ state: { kind: 'breaker', failures: [] }, publish: [] }));
    },
  };
}
