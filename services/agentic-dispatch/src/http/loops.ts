import { LoopState, parseAs, trajectoryOf } from '@parley/protocol';
import { z } from 'zod';
import { loopInfo, seeLoop, seeLoops } from '../actions/see-loops.ts';
import { SIGNAL_TYPES, signalLoop } from '../actions/signal-loop.ts';
import { type ApiContext, Limit, readBody } from './api.ts';

export const ListQuery = z.object({
  user_id: z.string().optional(),
  state: z.union([LoopState, z.literal('')], { error: `must be one of ${LoopState.options.join(', ')}` }).optional(),
  limit: Limit,
});

export const SignalRequest = z.object({ type: z.enum(SIGNAL_TYPES), reason: z.string().max(2000).nullish() });

export async function getLoops(c: ApiContext) {
  return c.json((await seeLoops(c.var.acting, parseAs(ListQuery, c.req.query()))).map(loopInfo));
}

export async function getLoop(c: ApiContext, id: string) {
  return c.json(loopInfo(await seeLoop(c.var.acting, id)));
}

export async function getTrajectory(c: ApiContext, id: string) {
  return c.json(trajectoryOf(await seeLoop(c.var.acting, id)));
}

export async function postSignal(c: ApiContext, loop_id: string) {
  const { type, reason } = parseAs(SignalRequest, await readBody(c));
  const { acting } = c.var;
  const request = { type, loop_id, reason: reason ?? undefined, signal_id: crypto.randomUUID() };
  const { accepted, message, publish } = await signalLoop(acting, request);
  for (const each of publish) await acting.bus.publish(each);
  return c.json({ loop_id, signal: type, accepted, message, timestamp: acting.at });
}
