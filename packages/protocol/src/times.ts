export const DAY_MS = 24 * 3600_000;

/** A little less than the longest that `setTimeout` can wait. */
export const MAX_TIMER_MS = 24 * DAY_MS;

export const after = (time: string, milliseconds: number) => new Date(Date.parse(time) + milliseconds).toISOString();

export const between = (from: string, to: string) => Math.max(0, Date.parse(to) - Date.parse(from));

export const hasPassed = (deadline: string | undefined, at: string) =>
  deadline !== undefined && between(at, deadline) === 0;

export const latest = (a: string, b: string) => (a > b ? a : b);

export const earliest = (...times: (string | undefined)[]) => times.sort()[0];
