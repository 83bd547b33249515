import { ParleyError, type Principal } from '@parley/protocol';
import { allowance } from '@parley/runtime';
import type { LoopDirectory } from './loop-directory.ts';
import type { DispatchSettings } from './settings.ts';

/** Returns what throws if new work for a principal must not start now. Commands, like /cancel, never come through it. */
export function openDoor(
  { rate_limit_per_minute: rate, max_active_loops: most }: DispatchSettings,
  loops: LoopDirectory,
) {
  if (!rate && !most) return undefined;
  const isWithinRate = allowance(rate ?? Number.POSITIVE_INFINITY);
  return ({ class: kind, via, id }: Principal): void => {
    // A group's members choose their own names, so the group counts as one.
    if (!isWithinRate(JSON.stringify([kind, via, kind === 'partner' || id])))
      throw new ParleyError(
        'rate_limited',
        `You have sent more than ${rate} messages in a minute. Wait, and send this as a new message.`,
      );
    if (most && loops.countWorking() >= most)
      throw new ParleyError(
        'overloaded',
        'Parley has all the work that it can take. Wait, and send this as a new message.',
      );
  };
}
