import { buckets, subjects } from '@parley/protocol';
import { defineService } from '@parley/runtime';
import { loopHandlers } from './handlers.ts';
import { isFinished, Loop, summarise } from './loop.ts';
import { LoopSettings } from './settings.ts';

/** Runs each task as a loop whose whole state is one record, so that any replica can take its next step. */
export const agenticLoop = defineService({
  name: 'agentic-loop',
  config: LoopSettings,
  start({ bus, mesh }) {
    const loops = bus.store(buckets.loops, Loop, { summarise, isHot: (loop) => !isFinished(loop) });
    const on = loopHandlers(loops, mesh);

    bus.consume(subjects.agentTask, { refuse: on.refuseTask }, on.task);
    bus.consume(subjects.agentResponse, { refuse: on.refuseResponse }, on.response);
    bus.consume(subjects.agentSignal, {}, on.signal);
    bus.consume(subjects.agentWake, {}, on.wake);
  },
});
