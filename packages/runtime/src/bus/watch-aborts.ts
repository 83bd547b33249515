import { decodeId, subjects } from '@parley/protocol';
import { LRUCache } from 'lru-cache';
import type { Uses } from '../logins/uses.ts';
import type { Bus } from './bus.ts';

/** How often long work checks the stream for an abort that was published while the connection was down. */
const RECHECK_MS = 15_000;

export const abortUses: Uses = { reads: [subjects.agentAbort], listens: [subjects.agentAbort.filter] };

/** Lets work that is done for a loop stop when that loop ends. */
export function watchAborts(bus: Bus) {
  const { agentAbort } = subjects;
  const working = new Map<string, Set<AbortController>>();
  // An abort can overtake the request that it is about.
  const recent = new LRUCache<string, true>({ max: 10_000 });

  function abort(loopId: string): void {
    recent.set(loopId, true);
    for (const work of working.get(loopId) ?? []) work.abort();
  }
  bus.listen(agentAbort.filter, (_, subject) => abort(decodeId(subject.slice(agentAbort.prefix.length + 1))));

  /** Asks the stream, so it also knows of aborts from before this process started. */
  async function hasEnded(loopId: string | undefined): Promise<boolean> {
    if (!loopId) return false;
    return recent.has(loopId) || bus.isStored(agentAbort.message({ loop_id: loopId }));
  }

  return {
    hasEnded,

    /** Runs `work` with a signal that aborts when the loop ends. */
    async during<T>(loopId: string | undefined, work: (ended: AbortSignal) => Promise<T>): Promise<T> {
      const ended = new AbortController();
      if (!loopId) return work(ended.signal);
      if (recent.has(loopId)) ended.abort();
      const all = working.get(loopId) ?? new Set();
      working.set(loopId, all.add(ended));
      const recheck = setInterval(async () => {
        if (await hasEnded(loopId).catch(() => false)) abort(loopId);
      }, RECHECK_MS);
      try {
        return await work(ended.signal);
      } finally {
        clearInterval(recheck);
        all.delete(ended);
        if (all.size === 0) working.delete(loopId);
      }
    },
  };
}
