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
  subjects,
  type TaskMessage,
  TooEarly,
  type ToolResult,
  type Wake,
  wireToken,
} from '@parley/protocol';
import { type Bus, type Delivery, type MeshConfig, watchAborts } from '@parley/runtime';
import { LRUCache } from 'lru-cache';
import { begin, blankRun, planFor } from './begin.ts';
import type { Surroundings } from './file/compile.ts';
import type { Library } from './file/library.ts';
import { withDefaults } from './file/schema-shapes.ts';
import { Plan } from './plan.ts';
import { tellProgress } from './progress.ts';
import { decide, type RunEvent } from './run/decide.ts';
import { owed } from './run/owed.ts';
import { fail, Run, RunSummary, summarise } from './run/run.ts';

/** Stands in for the plan of a run that was refused, or that has outlived its own. */
const NO_PLAN = Plan.parse({
  ...{ steps: [], tools: [], output_reads: [], gives: [], classification: 'public' },
  ...{ timeout: 0, approval_timeout: 0, max_parallel: 0 },
});

const CALLER_ENDED: RunEvent = { type: 'cancel', by: 'its caller' };

/** Turns each kind of message that is about a run into an event, and applies it. The rest are for agentic-loop. */
export function runHandlers(bus: Bus, mesh: MeshConfig, library: Library, surroundings: () => Promise<Surroundings>) {
  const runs = bus.store(buckets.runs, Run, { summarise, isHot: ({ state }) => !isFinal(state) });
  const plans = bus.store(buckets.plans, Plan);
  const known = new LRUCache<string, Plan>({
    maxSize: 50_000,
    sizeCalculation: ({ steps }) => steps.length,
    fetchMethod: (id) => plans.get(id),
  });
  const aborts = watchAborts(bus);
  /** The latest work on each run. Its branches would otherwise keep undoing each other's compare-and-set. */
  const queues = new Map<string, Promise<unknown>>();

  /** By run, the loop whose call it serves. */
  const callers = new Map<string, string>();
  const served = bus.watchSummaries(buckets.runs, RunSummary, (id, run) =>
    run?.parent_loop_id && !isFinal(run.state) ? callers.set(id, run.parent_loop_id) : callers.delete(id),
  );

  const momentOf = (plan: Plan, at: string) => ({ plan, at, now: latest(at, new Date().toISOString()) });

  async function applyNow(id: string, event: RunEvent, at: string): Promise<Outgoing[]> {
    const plan = await known.fetch(id);
    if (!plan) return (await runs.apply(id, (run) => endPlanless(run, at))).publish;
    let before = '';
    const { state, changed, publish } = await runs.apply(id, (run) => {
      before = run?.letters ?? '';
      return decide(run, event, momentOf(plan, at));
    });
    if (state && changed) tellProgress(bus, before, state, plan);
    return publish;
  }

  async function apply(id: string | undefined, event: RunEvent, at: string): Promise<Outgoing[]> {
    if (!id || !isRunId(id)) return [];
    const work = Promise.allSettled([queues.get(id)]).then(() => applyNow(id, event, at));
    queues.set(id, work);
    return work.finally(() => queues.get(id) === work && queues.delete(id));
  }

  /** A run that serves a call takes no further step once that call's loop has ended. */
  async function advance(id: string | undefined, event: RunEvent, at: string): Promise<Outgoing[]> {
    const caller = id && isRunId(id) ? (await known.fetch(id))?.caller : undefined;
    return apply(id, (await aborts.hasEnded(caller)) ? CALLER_ENDED : event, at);
  }

  async function firstState(blank: Run, task: TaskMessage, at: string): Promise<[Run, Plan]> {
    try {
      const workflow = library.read(task.workflow_slug ?? '');
      const input = withDefaults(parseJson(task.prompt), workflow.input);
      const planned = planFor(blank, input, workflow, await surroundings());
      const { state: plan = planned } = await plans.apply(blank.id, (held) => ({
        state: held ? undefined : planned,
        publish: [],
      }));
      return [begin(blank, { ...task, input }, mesh, momentOf(plan, at)), plan];
    } catch (error) {
      if (!(error instanceof ParleyError) || error.code === 'unavailable')
        throw new Error('the run could not be planned', { cause: error });
      return [
        fail(blank, error.code === 'invalid_config' ? 'invalid_workflow' : error.code, error.message, at),
        NO_PLAN,
      ];
    }
  }

  return {
    async task(task: TaskMessage, { at }: Delivery) {
      const { loop_id: id = '' } = task;
      if (!isRunId(id)) return [];
      if (!(await runs.get(id))) {
        const [state, plan] = await firstState(blankRun(task, id, mesh, at), task, at);
        if ((await runs.apply(id, (run) => ({ state: run ? undefined : state, publish: [] }))).changed) {
          tellProgress(bus, '', state, plan);
          return owed(state, plan);
        }
      }
      return apply(id, { type: 'tick' }, at);
    },

    result: (result: ToolResult, { at }: Delivery) =>
      advance(loopIdOfCall(result.call_id), { type: 'result', result }, at),

    decision: (decision: CheckedDecision, { at }: Delivery) =>
      advance(decision.loop_id, { type: 'decision', decision }, at),

    async abort({ loop_id }: { loop_id: string }, { at }: Delivery) {
      await served.catchUp().catch((cause) => Promise.reject(new Error('the runs are still being read', { cause })));
      const orphans = [...callers].flatMap(([id, caller]) => (caller === loop_id ? id : []));
      return (await Promise.all(orphans.map((id) => apply(id, CALLER_ENDED, at)))).flat();
    },

    forget: ({ loop_id }: Forget, { at }: Delivery) => apply(loop_id, { type: 'forget' }, at),

    async signal({ type, loop_id, user_id, principal }: Signal, { at, sequence }: Delivery) {
      if (!isRunId(loop_id) || (user_id && !principal) || (type !== 'cancel' && type !== 'pause' && type !== 'resume'))
        return [];
      if (!(await runs.get(loop_id)))
        throw new TooEarly(new ParleyError('loop_not_found', `There is no run ${loop_id}. Check its id.`));
      return apply(loop_id, { type, by: user_id ?? principal?.id ?? 'bus', sequence }, at);
    },

    /** A replica that died may be holding an answer that came in time, so the stream is asked before anything is called late. */
    async wake({ loop_id, due }: Wake, { at }: Delivery) {
      const run = isRunId(loop_id) ? await runs.get(loop_id) : undefined;
      if (!run) return [];
      const events: RunEvent[] = [];
      for (const { id, status } of run.attempts) {
        const result = status === 'running' && (await bus.last(subjects.toolResult, wireToken(id)))?.payload;
        const decision = status === 'asking' && (await bus.last(subjects.agentDecision, wireToken(id)))?.payload;
        if (result) events.push({ type: 'result', result });
        if (decision) events.push({ type: 'decision', decision });
      }
      const publish = new Map<string, Outgoing>();
      for (const event of [...events, { type: 'tick' as const }])
        for (const message of await advance(loop_id, event, latest(at, due ?? at))) publish.set(message.id, message);
      return [...publish.values()];
    },
  };
}

function endPlanless(run: Run | undefined, at: string) {
  if (!run) return { publish: [] };
  const idle = { ...run, attempts: [] };
  const state = isFinal(run.state)
    ? undefined
    : fail(idle, 'timeout', 'The run outlasted nats.retention. Start it again.', at);
  return { state, publish: owed(state ?? idle, NO_PLAN) };
}
