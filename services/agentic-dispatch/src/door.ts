import { ParleyError, type Principal } from '@parley/protocol';
import { allowance } from '@parley/runtime';
import type { Acting } from './exchange.ts';
import type { LoopDirectory } from './loop-directory.ts';
import type { DispatchSettings } from './settings.ts';

/** Counts new work for a principal, and returns the refusal if it must not start now. */
export type Door = (principal: Principal) => ParleyError | undefined;

const REMEDY = 'Wait, and send this as a new message.';

/** There is no door where no limit is set. Commands that start no work, like /cancel, never come through it. */
export function openDoor(config: DispatchSettings, loops: LoopDirectory): Door | undefined {
  const { rate_limit_per_minute: rate, max_active_loops: maxLoops } = config;
  if (!rate && !maxLoops) return undefined;
  const isWithinRate = allowance(rate ?? Number.POSITIVE_INFINITY);

  return ({ class: kind, via, id }) => {
    // A group's members choose their own names, so the group counts as one.
    const sender = kind === 'partner' ? [kind, via] : [kind, via, id];
    if (!isWithinRate(JSON.stringify(sender))) {
      return new ParleyError('rate_limited', `You have sent more than ${rate} messages in a minute. ${REMEDY}`);
    }
    if (maxLoops && loops.countWorking() >= maxLoops) {
      return new ParleyError('overloaded', `Parley has all the work that it can take. ${REMEDY}`);
    }
    return undefined;
  };
}

/**
 * Throws if the work must not start now. Only `wasLetIn` can tell new work from old: a repeat may merely have waited for
 * its turn, and a channel may send a message twice. It costs reads, so it is asked only of a repeat or before a refusal.
 */
export async function passDoor({ door, caller, repeat }: Acting, wasLetIn: () => Promise<boolean>): Promise<void> {
  if (!door || (repeat && (await wasLetIn()))) return;
  const refusal = door(caller.principal);
  if (refusal && !(await wasLetIn())) throw refusal;
}
