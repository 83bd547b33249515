import { type LoopEntity, LoopState, parseAs } from '@parley/protocol';
import { z } from 'zod';
import type { Dispatch } from '../exchange.ts';
import { hiddenLoop } from '../loop-directory.ts';
import type { ApiContext } from './api.ts';

const ListQuery = z.object({
  user_id: z.string().optional(),
  state: z.union([LoopState, z.literal('')], { error: `must be one of ${LoopState.options.join(', ')}` }).optional(),
  limit: z.coerce.number().int().min(1).max(1000).default(100),
});

export async function listLoops(c: ApiContext, { loops }: Dispatch) {
  const { caller } = c.var;
  const { user_id, state, limit } = parseAs(ListQuery, c.req.query());
  caller.require('view', 'view_any');
  const found = await loops.list(
    (loop) => caller.maySee(loop) && (!user_id || loop.principal.id === user_id) && (!state || loop.state === state),
    limit,
  );
  return c.json(found.map(loopInfo));
}

export async function getLoop(c: ApiContext, { loops }: Dispatch, id: string) {
  const { caller } = c.var;
  caller.require('view', 'view_any');
  const loop = await loops.find(id);
  if (!loop || !caller.maySee(loop)) throw hiddenLoop(id.slice(0, 300), 'see');
  return c.json(loopInfo(loop));
}

export function loopInfo({ id, started_at, raw_subject, steps, ...loop }: LoopEntity) {
  return { loop_id: id, user_id: '', channel_type: '', channel_id: '', ...loop, created_at: started_at };
}
