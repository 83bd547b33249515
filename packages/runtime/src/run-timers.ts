import { setTimeout as sleep } from 'node:timers/promises';
import { type Bucket, LoopSummary, reasonOf, subjects } from '@parley/protocol';
import type { Logger } from 'pino';
import type { Bus } from './bus/bus.ts';

const SWEEP_MS = 200;
const AT_ONCE = 64;

/**
 * Wakes each loop or run at its `wake_at`. That time is in its record, so every replica knows every deadline, also
 * after a restart. They all publish the same wake, and the stream keeps one.
 */
export async function runTimers(bus: Bus, bucket: Bucket, log: Logger, stopping: AbortSignal): Promise<void> {
  const timers = new Map<string, string>();
  const watch = bus.watchSummaries(bucket, LoopSummary.pick({ wake_at: true }), (id, summary) => {
    if (summary?.wake_at) timers.set(id, summary.wake_at);
    else timers.delete(id);
  });

  async function wake([loop_id, due]: [string, string]): Promise<void> {
    await bus.publish({ ...subjects.agentWake.message({ loop_id, cause: due, due }), repeat: true });
    if (timers.get(loop_id) === due) timers.delete(loop_id);
  }

  const overdue = () => {
    const now = new Date().toISOString();
    return [...timers].filter(([, due]) => due <= now);
  };

  while (!stopping.aborted) {
    try {
      // The watch also passes through old revisions, whose deadlines no longer count.
      if (overdue().length) await watch.catchUp();
      const due = overdue();
      while (due.length && !stopping.aborted) await Promise.all(due.splice(0, AT_ONCE).map(wake));
    } catch (error) {
      if (!stopping.aborted) log.warn({ reason: reasonOf(error) }, 'deadlines could not be fired; trying again');
    }
    await sleep(SWEEP_MS);
  }
}
