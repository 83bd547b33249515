import { setTimeout as sleep } from 'node:timers/promises';
import { buckets, reasonOf } from '@parley/protocol';
import type { Mirror } from '@parley/runtime';
import type { Reconciler, Setup } from './reconciler.ts';

const POLL_MS = 250;
const AFTER_FAILURE_MS = 2000;

interface Work extends Pick<Setup, 'bus' | 'log'> {
  writeOwn(records: Mirror): Promise<string[]>;
  /** Absent where there is no directory, and only the bucket is kept. */
  reconciler?: Reconciler;
}

/** Keeps this mesh's own records in the bucket, and the directory equal to it, until `signal` aborts. */
export async function followBucket({ bus, log, writeOwn, reconciler }: Work, signal: AbortSignal): Promise<void> {
  const records = bus.mirror(buckets.oasfRecords);
  while (!signal.aborted) {
    let pause = POLL_MS;
    try {
      const changed = await records.sync();
      reconciler?.note(records, changed);
      const written = await writeOwn(records);
      reconciler?.note(records, written);
      if (await reconciler?.round(records, signal)) continue;
    } catch (error) {
      log.warn({ reason: reasonOf(error) }, 'the records could not be reconciled; trying again');
      pause = AFTER_FAILURE_MS;
    }
    await sleep(pause, undefined, { signal }).catch(() => {});
  }
}
