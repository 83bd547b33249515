import { buckets, isFinal, isRunId, latest, type Outgoing } from '@parley/protocol';
import type { Bus } from '@parley/runtime';
import { LRUCache } from 'lru-cache';
import { NO_PLAN, Plan } from './plan.ts';
import { tellProgress } from './progress.ts';
import { decide, type RunEvent } from './run/decide.ts';
import { owed } from './run/owed.ts';
import { fail, type Moment, Run, summarise } from './run/run.ts';

export const momentOf = (plan: Plan, at: string): Moment => ({ plan, at, now: latest(at, new Date().toISOString()) });

/** The stored runs and their plans. Each change to a run is also told to its channel. */
export function openRuns(bus: Bus) {
  const runs = bus.store(buckets.runs, Run, { summarise, isHot: ({ state }) => !isFinal(state) });
  const plans = bus.store(buckets.plans, Plan);
  const knownPlans = new LRUCache<string, Plan>({
    maxSize: 50_000,
    sizeCalculation: ({ steps }) => steps.length,
    fetchMethod: (id) => plans.get(id),
  });
  /** The latest work on each run. Its branches would otherwise keep undoing each other's compare-and-set. */
  const queues = new Map<string, Promise<unknown>>();

  async function applyNow(id: string, event: RunEvent, at: string): Promise<Outgoing[]> {
    const plan = await knownPlans.fetch(id);
    if (!plan) return (await runs.apply(id, (run) => endPlanless(run, at))).publish;
    let before = '';
    const { state, changed, publish } = await runs.apply(id, (run) => {
      before = run?.letters ?? '';
      return decide(run, event, momentOf(plan, at));
    });
    if (state && changed) tellProgress(bus, before, state, plan);
    return publish;
  }

  return {
    get: (id: string) => runs.get(id),
    planOf: (id: string) => knownPlans.fetch(id),

    /** Stores a run's plan unless it has one, and returns the one that counts. */
    async keepPlan(id: string, plan: Plan): Promise<Plan> {
      return (await plans.create(id, plan)).state;
    },

    /** Stores a new run, and returns false if it was there already. */
    async create(run: Run, plan: Plan): Promise<boolean> {
      const { isNew } = await runs.create(run.id, run);
      if (isNew) tellProgress(bus, '', run, plan);
      return isNew;
    },

    /** Does nothing for an id that is not a run's. */
    async apply(id: string | undefined, event: RunEvent, at: string): Promise<Outgoing[]> {
      if (!id || !isRunId(id)) return [];
      const work = Promise.allSettled([queues.get(id)]).then(() => applyNow(id, event, at));
      queues.set(id, work);
      return work.finally(() => {
        if (queues.get(id) === work) queues.delete(id);
      });
    },
  };
}

function endPlanless(run: Run | undefined, at: string) {
  if (!run) return { publish: [] };
  const idle = { ...run, attempts: [] };
  const state = isFinal(run.state)
    ? undefined
    : fail(idle, 'timeout', 'The run outlasted nats.retention. Start it again.', at);
  return { state, publish: owed(state ?? idle, NO_PLAN) };
}
