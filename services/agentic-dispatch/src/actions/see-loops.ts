import type { LoopEntity, LoopState, LoopSummary } from '@parley/protocol';
import type { Acting } from '../exchange.ts';
import { hiddenLoop } from '../hidden-loop.ts';

export async function seeLoop({ loops, caller }: Acting, id: string): Promise<LoopEntity> {
  caller.require('view', 'view_any');
  const loop = await loops.find(id);
  if (!loop || !caller.maySee(loop)) throw hiddenLoop(id, 'see', caller, Boolean(loop));
  return loop;
}

interface LoopQuery {
  user_id?: string;
  state?: LoopState | '';
  limit: number;
  isWanted?(loop: LoopSummary): boolean;
}

/** The loops that the caller may see, newest first. */
export function seeLoops(
  { loops, caller }: Acting,
  { user_id, state, limit, isWanted = () => true }: LoopQuery,
): Promise<LoopEntity[]> {
  caller.require('view', 'view_any');
  return loops.list(
    (loop) =>
      caller.maySee(loop) &&
      isWanted(loop) &&
      (!user_id || loop.principal.id === user_id) &&
      (!state || loop.state === state),
    limit,
  );
}

/** A loop as programs get it. */
export function loopInfo({ id, started_at, raw_subject, steps, ...loop }: LoopEntity) {
  return { loop_id: id, user_id: '', channel_type: '', channel_id: '', ...loop, created_at: started_at };
}
