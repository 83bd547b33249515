import { setTimeout as sleep } from 'node:timers/promises';
import { within } from '@parley/runtime';
import { Reconciler, type Setup } from './reconciler.ts';

const POLL_MS = 250;

/** Takes everything out of the directory, as far as `patience` milliseconds allow. What is left stays on record. */
export async function deregisterAll(setup: Setup, patience: number): Promise<void> {
  const reconciler = new Reconciler(setup);
  const signal = AbortSignal.timeout(patience);
  async function empty(): Promise<void> {
    // With no bucket to go by, it wants nothing.
    while (!signal.aborted) {
      if (await reconciler.round(undefined, signal)) continue;
      if (!reconciler.counts.waiting) return;
      await sleep(POLL_MS);
    }
  }
  await within(patience, empty());
  const { waiting } = reconciler.counts;
  if (waiting) setup.log.warn({ records: waiting }, 'records were left in the directory');
}
