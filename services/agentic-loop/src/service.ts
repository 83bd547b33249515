import { buckets, queries, subjects } from '@parley/protocol';
import { BODIES_STREAM, defineService, retentionOf, runTimers, watchTools } from '@parley/runtime';
import { checkDelegates } from './check-delegates.ts';
import { loopHandlers } from './handlers.ts';
import { isFinished, Loop, summarise } from './machine/loop.ts';
import { answerTrajectory, listTools } from './queries.ts';
import { LoopSettings } from './settings.ts';

/** Runs each task as a loop whose whole state is one record, so that any replica can take its next step. */
export const agenticLoop = defineService({
  name: 'agentic-loop',
  config: LoopSettings,
  uses: [
    {
      reads: [subjects.agentTask, subjects.toolAnnounce, buckets.revocations],
      writes: [buckets.loops, buckets.trajectories],
      keeps: [subjects.agentTask.stream, subjects.toolAnnounce.stream, BODIES_STREAM],
      publishes: [
        subjects.agentRequest,
        subjects.toolExecute,
        subjects.approvalPending,
        subjects.userResponse,
        subjects.agentCreated,
        subjects.agentComplete,
        subjects.agentFailed,
        subjects.contextCompaction,
        subjects.agentTask,
        subjects.toolResult,
        subjects.agentSignal,
        subjects.agentWake,
        subjects.agentAbort,
        subjects.agentForget,
        subjects.auditErase,
      ],
      broadcasts: ['order.>'],
      listens: [...Object.values(queries).flat(), 'order.>'],
    },
  ],
  start({ bus, config, mesh, log, stopping }) {
    checkDelegates(mesh);
    const loops = bus.store(buckets.loops, Loop, { summarise, isHot: (loop) => !isFinished(loop) });
    const tools = watchTools(bus, mesh);
    const keep_alive = Math.floor(retentionOf(mesh.nats) / 7);
    const on = loopHandlers(bus, loops, tools, { mesh, config: { ...config, keep_alive } });

    bus.consume(subjects.agentTask, { refuse: on.refuseTask }, on.task);
    bus.consume(subjects.agentResponse, { keepTrying: true, refuse: on.refuseResponse }, on.response);
    bus.consume(subjects.toolResult, { keepTrying: true, refuse: on.refuseResult }, on.result);
    bus.consume(subjects.agentDecision, { keepTrying: true }, on.decision);
    bus.consume(subjects.agentSignal, { keepTrying: true }, on.signal);
    bus.consume(subjects.agentWake, { keepTrying: true }, on.wake);
    bus.consume(subjects.agentForget, { keepTrying: true, ordered: true }, on.forget);
    for (const subject of queries.tools) bus.reply(subject, () => listTools(tools));
    for (const subject of queries.trajectory) bus.reply(subject, (query) => answerTrajectory(loops, query));
    void runTimers(bus, buckets.loops, log, stopping);
  },
});
