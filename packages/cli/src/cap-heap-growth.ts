import { PerformanceObserver } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

const CAP_BYTES = 32 * 2 ** 20;

/**
 * On a large machine, Node 24 lets the young generation grow to 128 MB and the old one to four times what is alive,
 * which is half of a busy service's memory. The flags for their sizes work only on the command line, so their growth is
 * limited instead. An operator's own flag wins.
 */
export function capHeapGrowth(): void {
  if (/semi.space|heap.growing/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`)) return;
  setFlagsFromString('--heap-growing-percent=50');
  let isCapped = false;
  new PerformanceObserver(() => {
    const size = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space')?.space_size ?? 0;
    // It grows by doubling, so from above half of the cap the next step would pass it.
    const isAtCap = size > CAP_BYTES / 2 + 2 ** 20;
    if (isAtCap === isCapped) return;
    isCapped = isAtCap;
    setFlagsFromString(`--semi-space-growth-factor=${isCapped ? 1 : 2}`);
  }).observe({ entryTypes: ['gc'] });
}
