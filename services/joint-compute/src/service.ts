import { pinnedPartners } from '@parley/gateway';
import { openKeys } from '@parley/identity';
import { buckets, subjects } from '@parley/protocol';
import { callerUses, configPath, defineService, ToolHost, toolHostUses, watchTools } from '@parley/runtime';
import { checkJobs } from './check-jobs.ts';
import { type Context, onceOn } from './context.ts';
import { coordinatorTool, progressSubject, RUN_TOOL } from './coordinate.ts';
import { Ledger } from './ledger.ts';
import { readExamples } from './logistic/read-examples.ts';
import { accuracyOf, regressionTool } from './logistic/regression.ts';
import { JointSettings } from './settings.ts';
import { partyTool } from './take-part.ts';

export type { Round } from './run-job.ts';
export { accuracyOf, type JointSettings, Ledger, progressSubject, RUN_TOOL, readExamples };

/** Adds up vectors among organisations so that only the total is seen, and trains models on that. Each step is a tool call. */
export const jointCompute = defineService({
  name: 'joint-compute',
  config: JointSettings,
  uses: [
    ...toolHostUses,
    callerUses,
    {
      reads: [buckets.partners, subjects.toolAnnounce],
      writes: [buckets.jointSteps, buckets.jointLedger],
      publishes: [subjects.auditEvent],
      broadcasts: ['joint.progress.*'],
    },
  ],
  idle: ({ jobs }) => (jobs.size ? undefined : 'add a job under joint_compute.jobs'),
  async start({ bus, config, mesh, log, announce, onStop }) {
    const org = mesh.org.id.toLowerCase();
    checkJobs(config, mesh, org);
    const context: Context = {
      bus,
      log,
      org,
      config,
      keys: await openKeys(mesh),
      ledger: new Ledger(bus),
      once: onceOn(bus),
      partners: pinnedPartners(bus),
      tools: watchTools(bus, mesh),
    };
    const tools = new ToolHost(bus);
    onStop(() => tools.close());

    for (const [name, regression] of config.logistic_regression) {
      const path = configPath(mesh, regression.csv);
      readExamples(path, regression);
      tools.offer(regressionTool(name, path, regression, config.step_timeout));
    }
    const coordinated = [...config.jobs].flatMap(([name, { coordinator }]) => (coordinator === org ? name : []));
    if (coordinated.length) tools.offer(coordinatorTool(context, coordinated));
    if (coordinated.length < config.jobs.size) tools.offer(partyTool(context));
    await tools.announce();
    announce('Joint', [...config.jobs.keys()].join(', '));
  },
});
