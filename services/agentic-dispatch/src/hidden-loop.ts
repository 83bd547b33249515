import { Denial } from '@parley/access';
import { ParleyError } from '@parley/protocol';
import type { Caller } from './permissions.ts';

/** The same words for a loop that is not there and one that is someone else's, so that an id reveals nothing. */
export function hiddenLoop(id: string, action: string, { principal: actor }: Caller, exists: boolean): ParleyError {
  const message = `There is no loop ${id.slice(0, 300)} that you have permission to ${action}. Check the id with /loops.`;
  if (!exists) return new ParleyError('loop_not_found', message);
  return new Denial({ actor, needs: 'own_loop', loop_id: id }, message, 'loop_not_found');
}
