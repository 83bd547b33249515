import { PerformanceObserver } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

const CAP_BYTES = 32 * 2 ** 20;

/**
 * On a large machine, Node 24 lets the heap's young generation grow to 128 MB, which is half of a busy service's memory.
 * The flag for its size works only on the command line, so its growth is stopped instead. An operator's flag wins.
 */
export function capYoungHeap(): void {
  if (/semi.space/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`)) return;
  let isCapped = false;
  new PerformanceObserver(() => {
    const size = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space')?.space_size ?? 0;
    if (isCapped === size > CAP_BYTES / 2 + 2 ** 20) return;
    isCapped = !isCapped;
    setFlagsFromString(`--semi-space-growth-factor=${isCapped ? 1 : 2}`);
  }).observe({ entryTypes: ['gc'] });
}
