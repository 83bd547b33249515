import { toolNameOf } from '@parley/gateway';
import { asText, DAY_MS, deriveId, ParleyError, subjects, tryParse } from '@parley/protocol';
import { type CallContext, callTool, type ServedTool } from '@parley/runtime';
import { agreementOn } from './agreement.ts';
import { type Context, firstTime, isOffered, OPERATION, SELF, stepDeadline } from './context.ts';
import { type Round, runLearning, runSum } from './run-job.ts';
import type { Request } from './secure-sum/messages.ts';
import type { Job } from './settings.ts';
import { takePart } from './take-part.ts';

export const RUN_TOOL = 'joint_run';

/** Where each round of a run is told of, on core NATS. */
export const progressSubject = (run: string) => `joint.progress.${deriveId(run)}`;

/** Runs a job that this organisation coordinates. Cut off, the call comes again and goes on where it was. */
export function coordinatorTool(context: Context, jobs: string[]): ServedTool {
  return {
    name: RUN_TOOL,
    description: "Run a joint computation with partners: a sum of everyone's figures, or the training of a model.",
    parameters: {
      type: 'object',
      required: ['job'],
      properties: {
        job: { enum: jobs },
        parameters: { type: 'array', items: { type: 'number' }, description: 'The model to start from' },
      },
    },
    provider: 'joint-compute',
    repeatable: true,
    // A run spends partners' privacy budgets, which nothing gives back.
    approvalRequired: true,
    timeoutMs: DAY_MS,
    async run(given, call) {
      const name = asText(given.job);
      const job = context.config.jobs.get(name);
      if (!job) throw new ParleyError('not_found', 'There is no such job.');
      const from = given.parameters as number[] | undefined;
      return JSON.stringify(await coordinate(context, { ...job, name }, from, call));
    },
  };
}

async function coordinate(
  context: Context,
  job: Job,
  from: number[] | undefined,
  { idempotencyKey: run, principal: actor = SELF, signal }: CallContext,
) {
  const { bus, org, once } = context;
  const agreement = agreementOn(job, org, context.keys(), await context.partners());
  if (from && (job.kind !== 'learning' || from.length !== job.length)) {
    throw new ParleyError(
      'invalid_input',
      `Only a model can be started from, and it must have ${job.length} parameters.`,
    );
  }
  const requested_at = await firstTime(context, `started ${run}`);

  async function ask(place: number, request: Request): Promise<unknown> {
    signal.throwIfAborted();
    const party = agreement.names[place] ?? '';
    const given = { job: job.name, ...request };
    if (party === org) return takePart(context, job, given, actor, signal);
    const name = toolNameOf(party, OPERATION);
    if (!(await isOffered(context, name))) return { refused: `No contract in force has it provide ${OPERATION}.` };
    for (let attempt = 0; ; attempt++) {
      const call = {
        id: deriveId(request.round, request.step, party, attempt),
        name,
        arguments: given,
        principal: actor,
        classification: 'internal' as const,
        requested_at,
        deadline: stepDeadline(context),
      };
      const isFromBefore = await bus.isStored(subjects.toolExecute.message(call));
      const result = await callTool(bus, call, signal);
      if (result && !result.error) return tryParse(result.content ?? '');
      // A call from before a crash may have run out while this side was down.
      if (!isFromBefore) return { refused: result?.error ?? 'It did not answer in time.' };
    }
  }

  async function tell(round: Round): Promise<void> {
    const details = {
      job: job.name,
      round: round.round,
      parties: round.parties.join(' '),
      dropped: Object.keys(round.dropped).join(' '),
    };
    const id = deriveId('joint.round', run, round.round);
    await bus.publish(subjects.auditEvent.message({ id, type: 'joint.round', actor, details }));
    bus.broadcast(progressSubject(run), round);
  }

  const table = { ...agreement, once, ask };
  if (job.kind === 'sum') return { job: job.name, ...(await runSum(table, run, tell)) };
  const { parameters, ...history } = await runLearning(job, table, run, from, tell);
  const version = await context.ledger.versionFor(job.name, run);
  return { format: 1, job: job.name, version, trained_at: requested_at, ...history, parameters };
}
