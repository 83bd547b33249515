import { setTimeout as sleep } from 'node:timers/promises';
import { buckets, reasonOf } from '@parley/protocol';
import { type Mirror, within } from '@parley/runtime';
import { Reconciler, type Setup } from './reconciler.ts';

const POLL_MS = 250;
const AFTER_FAILURE_MS = 2000;

interface Work extends Pick<Setup, 'bus' | 'log'> {
  writeOwn(records: Mirror): Promise<string[]>;
  /** Absent where there is no directory, and only the bucket is kept. */
  reconciler?: Reconciler;
}

/** Follows the bucket until `signal` aborts. */
export async function reconcile({ bus, log, writeOwn, reconciler }: Work, signal: AbortSignal): Promise<void> {
  const records = bus.mirror(buckets.oasfRecords);
  while (!signal.aborted) {
    let pause = POLL_MS;
    try {
      for (const step of [() => records.sync(), () => writeOwn(records)]) {
        const changed = await step();
        reconciler?.note(records, changed);
      }
      if (await reconciler?.round(records, signal)) continue;
    } catch (error) {
      log.warn({ reason: reasonOf(error) }, 'the records could not be reconciled; trying again');
      pause = AFTER_FAILURE_MS;
    }
    await sleep(pause, undefined, { signal }).catch(() => {});
  }
}

/** Takes everything out of the directory, as far as `patience` milliseconds allow. What is left stays on record. */
export async function deregisterAll(setup: Setup, patience: number): Promise<void> {
  const [reconciler, signal] = [new Reconciler(setup), AbortSignal.timeout(patience)];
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
