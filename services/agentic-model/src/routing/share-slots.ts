/** One endpoint's part of the requests that the process may hold. */
export interface Slots {
  readonly held: number;
  take(): boolean;
  give(): void;
}

/**
 * Returns a maker of each endpoint's slots. Half of the total is kept for the endpoints in equal parts, and the rest
 * goes to whichever needs it. So no number of slow endpoints can take the last slots from another.
 */
export function shareSlots(total: number, endpoints: number): () => Slots {
  const own = Math.max(1, Math.floor(total / 2 / endpoints));
  let common = total - own * endpoints;

  return () => {
    const slots = {
      held: 0,
      take() {
        if (slots.held >= own) {
          if (common <= 0) return false;
          common--;
        }
        slots.held++;
        return true;
      },
      give() {
        if (--slots.held >= own) common++;
      },
    };
    return slots;
  };
}
