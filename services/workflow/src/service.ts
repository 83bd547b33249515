import { Directory } from '@parley/gateway';
import { buckets, LIST_WORKFLOWS, subjects } from '@parley/protocol';
import { abortUses, configError, defineService, runTimers, watchTools } from '@parley/runtime';
import { compile } from './file/compile.ts';
import { libraryOf, readWorkflow } from './file/library.ts';
import { runHandlers } from './handlers.ts';
import { listWorkflows, readableWorkflows } from './list-workflows.ts';
import { offerWorkflows } from './offer-workflows.ts';
import { WorkflowSettings } from './settings.ts';

export { compile, libraryOf, readWorkflow, type WorkflowSettings };

/** Runs graphs of steps. A run is one record, as a loop is, so any replica can take its next step. */
export const workflow = defineService({
  name: 'workflow',
  config: WorkflowSettings,
  uses: [
    abortUses,
    {
      reads: [subjects.agentTask, subjects.toolAnnounce, buckets.partners],
      writes: [buckets.runs, buckets.plans],
      listens: [LIST_WORKFLOWS],
      broadcasts: ['user.stream.>'],
      publishes: [
        subjects.toolExecute,
        subjects.agentTask,
        subjects.approvalPending,
        subjects.userResponse,
        subjects.agentComplete,
        subjects.agentFailed,
        subjects.toolResult,
        subjects.toolAnnounce,
        subjects.agentSignal,
        subjects.agentWake,
        subjects.agentAbort,
      ],
    },
  ],
  idle: (config, mesh) =>
    config.dir || libraryOf(mesh, config).names().length
      ? undefined
      : 'put a workflow in the folder workflows, or set workflow.dir',
  async start({ bus, config, mesh, log, stopping, announce, onStop }) {
    const library = libraryOf(mesh, config);
    const tools = watchTools(bus, mesh);
    const directory = new Directory(bus);
    if (!library.names().length)
      throw configError(mesh, 'workflow.dir', `names ${library.dir}, which holds no workflow. Put one there`);
    const surroundings = async () => ({ mesh, policy: await directory.current(), tools: await tools() });
    const offers = await offerWorkflows(bus, readableWorkflows(library, log), tools);
    onStop(() => offers.close());

    const on = runHandlers(bus, mesh, library, surroundings);
    bus.consume(subjects.agentTask, { keepTrying: true }, on.task);
    bus.consume(subjects.toolResult, { keepTrying: true }, on.result);
    bus.consume(subjects.agentDecision, { keepTrying: true }, on.decision);
    bus.consume(subjects.agentSignal, { keepTrying: true }, on.signal);
    bus.consume(subjects.agentWake, { keepTrying: true }, on.wake);
    bus.consume(subjects.agentAbort, { keepTrying: true }, on.abort);
    bus.consume(subjects.agentForget, { keepTrying: true }, on.forget);
    bus.reply(LIST_WORKFLOWS, async () => listWorkflows(library, await surroundings()));
    void runTimers(bus, buckets.runs, log, stopping);
    announce('Workflows', library.names().join(', '));
  },
});
