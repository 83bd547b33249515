import { LoopId, parseAs, trajectoryOf } from '@parley/protocol';
import type { Store, ToolCatalog } from '@parley/runtime';
import { z } from 'zod';
import type { Loop } from './machine/loop.ts';
import { noSuchLoop } from './queue.ts';

const TrajectoryQuery = z.object({ loopId: LoopId, limit: z.int().nonnegative().optional() });

export async function answerTrajectory(loops: Store<Loop>, query: unknown) {
  const { loopId, limit } = parseAs(TrajectoryQuery, query);
  const loop = await loops.get(loopId);
  if (!loop) throw noSuchLoop(loopId);
  return { ...trajectoryOf(loop), steps: loop.steps.slice(0, limit || undefined) };
}

export async function listTools(tools: ToolCatalog) {
  return { tools: (await tools()).map((tool) => ({ provider: '', ...tool, available: true })) };
}
