import { afterEach, expect, test, vi } from 'vitest';
import { Gate } from './gate.ts';

afterEach(() => void vi.useRealTimers());

test('calls are spaced evenly and in order, and one that gives up loses no turn to the rest', async () => {
  vi.useFakeTimers();
  const [gate, start, entered] = [new Gate({ requests_per_minute: 30 }), performance.now(), []];
  const callers = ['a', 'b', 'c', 'd'].map((name) => {
    const caller = new AbortController();
    gate.enter(caller.signal).then(
      () => entered.push([name, performance.now() - start]),
      () => entered.push([name, 'gave up']),
    );
    return caller;
  });
  callers[1].abort();
  await vi.advanceTimersByTimeAsync(10_000);
  expect(entered).toEqual([
    ['a', 0],
    ['b', 'gave up'],
    ['c', 2000],
    ['d', 4000],
  ]);
  expect([gate.tryEnter(), gate.tryEnter()]).toEqual([true, false]);
});
