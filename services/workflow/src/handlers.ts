import {
  buckets,
  type CheckedDecision,
  type Forget,
  isFinal,
  isRunId,
  latest,
  loopIdOfCall,
  type Outgoing,
  ParleyError,
  parseJson,
  type Signal,
  type TaskMessage,
  TooEarly,
  type ToolResult,
  type Wake,
} from '@parley/protocol';
import { type Bus, type Delivery, type MeshConfig, storedAnswer, watchAborts } from '@parley/runtime';
import { begin, blankRun, planFor } from './begin.ts';
import type { Surroundings } from './file/compile.ts';
import type { Library } from './file/library.ts';
import { withDefaults } from './file/schema-shapes.ts';
import { momentOf, openRuns } from './open-runs.ts';
import { NO_PLAN, type Plan } from './plan.ts';
import type { RunEvent } from './run/decide.ts';
import { owed } from './run/owed.ts';
import { fail, type Run, RunSummary } from './run/run.ts';

const CALLER_ENDED: RunEvent = { type: 'cancel', by: 'its caller' };

/** Turns each kind of message that is about a run into an event, and applies it. The rest are for agentic-loop. */
export function runHandlers(bus: Bus, mesh: MeshConfig, library: Library, surroundings: () => Promise<Surroundings>) {
  const runs = openRuns(bus);
  const aborts = watchAborts(bus);

  /** By run, the loop whose call it serves. */
  const callers = new Map<string, string>();
  const served = bus.watchSummaries(buckets.runs, RunSummary, (id, run) => {
    if (run?.parent_loop_id && !isFinal(run.state)) callers.set(id, run.parent_loop_id);
    else callers.delete(id);
  });

  /** A run that serves a call takes no further step once that call's loop has ended. */
  async function advance(id: string | undefined, event: RunEvent, at: string): Promise<Outgoing[]> {
    const caller = id && isRunId(id) ? (await runs.planOf(id))?.caller : undefined;
    return runs.apply(id, (await aborts.hasEnded(caller)) ? CALLER_ENDED : event, at);
  }

  async function firstState(blank: Run, task: TaskMessage, at: string): Promise<[Run, Plan]> {
    try {
      const workflow = library.read(task.workflow_slug ?? '');
      const input = withDefaults(parseJson(task.prompt), workflow.input);
      const plan = await runs.keepPlan(blank.id, planFor(blank, input, workflow, await surroundings()));
      return [begin(blank, { ...task, input }, mesh, momentOf(plan, at)), plan];
    } catch (error) {
      if (!(error instanceof ParleyError) || error.code === 'unavailable')
        throw new Error('the run could not be planned', { cause: error });
      const code = error.code === 'invalid_config' ? 'invalid_workflow' : error.code;
      return [fail(blank, code, error.message, at), NO_PLAN];
    }
  }

  return {
    async task(task: TaskMessage, { at }: Delivery) {
      const { loop_id: id = '' } = task;
      if (!isRunId(id)) return [];
      if (!(await runs.get(id))) {
        const [state, plan] = await firstState(blankRun(task, id, mesh, at), task, at);
        if (await runs.create(state, plan)) return owed(state, plan);
      }
      return runs.apply(id, { type: 'tick' }, at);
    },

    result: (result: ToolResult, { at }: Delivery) =>
      advance(loopIdOfCall(result.call_id), { type: 'result', result }, at),

    decision: (decision: CheckedDecision, { at }: Delivery) =>
      advance(decision.loop_id, { type: 'decision', decision }, at),

    async abort({ loop_id }: { loop_id: string }, { at }: Delivery) {
      await served.catchUp().catch((cause) => Promise.reject(new Error('the runs are still being read', { cause })));
      const orphans = [...callers].flatMap(([id, caller]) => (caller === loop_id ? id : []));
      return (await Promise.all(orphans.map((id) => runs.apply(id, CALLER_ENDED, at)))).flat();
    },

    forget: ({ loop_id }: Forget, { at }: Delivery) => runs.apply(loop_id, { type: 'forget' }, at),

    async signal({ type, loop_id, user_id, principal }: Signal, { at, sequence }: Delivery) {
      if (!isRunId(loop_id) || (user_id && !principal)) return [];
      if (type !== 'cancel' && type !== 'pause' && type !== 'resume') return [];
      if (!(await runs.get(loop_id)))
        throw new TooEarly(new ParleyError('loop_not_found', `There is no run ${loop_id}. Check its id.`));
      return runs.apply(loop_id, { type, by: user_id ?? principal?.id ?? 'bus', sequence }, at);
    },

    async wake({ loop_id, due }: Wake, { at }: Delivery) {
      const run = isRunId(loop_id) ? await runs.get(loop_id) : undefined;
      if (!run) return [];
      const stored = await Promise.all(run.attempts.map((attempt) => storedAnswer(bus, attempt)));
      const events: RunEvent[] = [...stored.flatMap((each) => each?.event ?? []), { type: 'tick' }];
      const publish = new Map<string, Outgoing>();
      for (const event of events)
        for (const message of await advance(loop_id, event, latest(at, due ?? at))) publish.set(message.id, message);
      return [...publish.values()];
    },
  };
}
