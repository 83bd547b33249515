/**
 * Lets callers share the cost of `run`. One run is under way at a time, and those who call meanwhile go together in
 * the next. So nobody is given the outcome of a run that began before they called.
 */
export function batched<Outcome>(run: (callers: number) => Promise<Outcome>) {
  let running: Promise<unknown> = Promise.resolve();
  let next: { callers: number; outcome: Promise<Outcome> } | undefined;

  function begin(): Promise<Outcome> {
    const callers = next?.callers ?? 0;
    next = undefined;
    return run(callers);
  }

  /** `place` is the caller's among those of its run, from 0. */
  return async (): Promise<{ outcome: Outcome; place: number }> => {
    next ??= { callers: 0, outcome: running.then(begin, begin) };
    running = next.outcome;
    const place = next.callers++;
    return { outcome: await next.outcome, place };
  };
}
