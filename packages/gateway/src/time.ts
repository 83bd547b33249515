export const timeAt = (milliseconds: number) => new Date(milliseconds).toISOString();

export const isAhead = (time: string) => Date.parse(time) > Date.now();

/** Never below zero, though another replica's clock may be ahead. */
export const msSince = (time: string) => Math.max(0, Date.now() - Date.parse(time));

/** The pause between tries at something that has waited this long: a quarter of that, within bounds. */
export const pauseAfter = (waited: number, { min, max }: { min: number; max: number }) =>
  Math.min(Math.max(waited / 4, min), max);
