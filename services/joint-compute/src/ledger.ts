import { buckets, Count, ParleyError } from '@parley/protocol';
import type { Bus, Store } from '@parley/runtime';
import { z } from 'zod';
import { epsilonOf, rhoOf } from './privacy/noise.ts';
import type { Budget } from './settings.ts';

/** Enough to know a charge that is made again after a crash. One that is forgotten is paid twice, and never not at all. */
const REMEMBERED = 100;

/** A figure that only grows, with its latest causes and what it came to after each. */
const Tally = z.object({ total: z.number(), count: Count, latest: z.array(z.tuple([z.string(), z.number()])) });
type Tally = z.infer<typeof Tally>;

const budgetKey = (dataset: string) => `budget ${dataset.toLowerCase()}`;

/** What must outlast every message: the privacy that each data set has spent, and each model's version. */
export class Ledger {
  readonly #tallies: Store<Tally>;

  constructor(bus: Bus) {
    this.#tallies = bus.store(buckets.jointLedger, Tally);
  }

  /** Throws, and takes nothing, if the budget does not have that much left. */
  async charge(dataset: string, budget: Budget, rho: number, cause: string): Promise<void> {
    // The last of a job's equal parts must fit, whatever rounding has added.
    const limit = rhoOf(budget) * (1 + 1e-9);
    const total = await this.#add(budgetKey(dataset), rho, cause, limit);
    if (total === undefined) throw new ParleyError('budget_spent', `The privacy budget of ${dataset} is spent.`);
  }

  async spent(dataset: string, { delta }: Budget): Promise<{ epsilon: number; rounds: number }> {
    const { total = 0, count = 0 } = (await this.#tallies.get(budgetKey(dataset))) ?? {};
    return { epsilon: epsilonOf(total, delta), rounds: count };
  }

  async versionFor(job: string, run: string): Promise<number> {
    return (await this.#add(`model ${job}`, 1, run, Number.POSITIVE_INFINITY)) ?? 0;
  }

  /** Adds once for each cause, and returns what the total then came to. Nothing if it would pass the limit. */
  async #add(key: string, amount: number, cause: string, limit: number): Promise<number | undefined> {
    const after = (tally?: Tally) => tally?.latest.find(([id]) => id === cause)?.[1];
    const { state } = await this.#tallies.apply(key, (tally = { total: 0, count: 0, latest: [] }) => {
      const total = tally.total + amount;
      const latest: Tally['latest'] = [...tally.latest.slice(1 - REMEMBERED), [cause, total]];
      return {
        state: after(tally) !== undefined || total > limit ? undefined : { total, count: tally.count + 1, latest },
        publish: [],
      };
    });
    return after(state);
  }
}
