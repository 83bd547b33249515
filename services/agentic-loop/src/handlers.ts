import {
  AgentResponse,
  type CheckedDecision,
  deriveId,
  type Forget,
  isRunId,
  latest,
  loopIdOf,
  loopIdOfCall,
  NoRoom,
  type Outgoing,
  ParleyError,
  type Signal,
  TaskMessage,
  TooEarly,
  ToolResult,
  validFields,
  type Wake,
} from '@parley/protocol';
import { type Bus, type Delivery, type Store, type ToolCatalog, watchRevocations } from '@parley/runtime';
import { create, decide, forget, type LoopEvent } from './machine/decide.ts';
import type { Loop, Moment, Rules } from './machine/loop.ts';
import { checkTask, newLoop, type Setup } from './new-loop.ts';
import { awaitTurn, noSuchLoop } from './queue.ts';
import { storedAnswers } from './stored-answers.ts';

/** A loop is known to the one before it, or to the gateway, a little before it is stored. Any other has expired. */
const NEWBORN_MS = 60_000;

/** Turns each kind of message into an event, and applies it to the stored loop. */
export function loopHandlers(bus: Bus, loops: Store<Loop>, tools: ToolCatalog, setup: Setup & { config: Rules }) {
  const revocations = watchRevocations(bus);

  async function momentOf(at: string): Promise<Moment> {
    const { linkOf } = await revocations();
    const revoked = ({ principal, role }: Loop) => linkOf(principal, { class: 'agent', id: role });
    return { at, now: latest(at, new Date().toISOString()), revoked, rules: setup.config };
  }

  async function store(fresh: Loop, event: LoopEvent, at: string): Promise<Outgoing[]> {
    const moment = await momentOf(at);
    return (await loops.apply(fresh.id, (existing) => create(existing, fresh, event, moment))).publish;
  }

  async function apply(id: string, event: LoopEvent, at: string) {
    const moment = await momentOf(at);
    return loops.apply(id, (loop) => decide(loop, event, moment));
  }

  /** Others may use the model and the tools too. An answer that no loop asked for is theirs. */
  async function answer(id: string | undefined, event: LoopEvent, at: string): Promise<Outgoing[]> {
    return id && !isRunId(id) ? (await apply(id, event, at)).publish : [];
  }

  const response = (response: AgentResponse, { at }: Delivery) =>
    answer(loopIdOf(response.request_id), { type: 'answered', response }, at);

  const result = (result: ToolResult, { at }: Delivery) =>
    answer(loopIdOfCall(result.execution_id ?? result.call_id), { type: 'result', result }, at);

  return {
    response,
    result,

    async task(task: TaskMessage, { at }: Delivery) {
      if (isRunId(task.loop_id)) return [];
      checkTask(task, setup);
      const fresh = newLoop(task, setup, await tools(), at);
      const event = await awaitTurn(loops, fresh, true).catch(async (error) => {
        // Stored meanwhile, so that a backlog of follow-ups does not have to be retried one link at a time.
        if (error instanceof TooEarly) await store(fresh, { type: 'tick' }, at);
        throw error;
      });
      return store(fresh, event, at);
    },

    async wake({ loop_id, due }: Wake, { at }: Delivery) {
      const loop = await loops.get(loop_id);
      // A timer can outlive its loop. The loop before can end just before this one is stored.
      if (!loop && !due) throw new TooEarly(noSuchLoop(loop_id));
      if (!loop) return [];
      const event: LoopEvent = loop.started ? { type: 'tick' } : await awaitTurn(loops, loop, false);
      // The timer's clock may be ahead of the server's, and it fires only once.
      const waking = { event, at: latest(at, due ? new Date(due).toISOString() : at) };

      const publish = new Map<string, Outgoing>();
      for (const each of [...(await storedAnswers(bus, loop)), waking]) {
        for (const message of await answer(loop_id, each.event, each.at))
          publish.set(message.subject + message.id, message);
      }
      return [...publish.values()];
    },

    async signal({ type, loop_id, user_id, principal }: Signal, { at, sequence }: Delivery) {
      if ((user_id && !principal) || isRunId(loop_id)) return [];
      if (type !== 'cancel' && type !== 'pause' && type !== 'resume') {
        throw new ParleyError('invalid_message', `A loop takes no ${type} signal. Send cancel, pause or resume.`);
      }
      const { state, publish } = await apply(loop_id, { type, by: user_id ?? principal?.id ?? 'bus', sequence }, at);
      if (!state) throw new TooEarly(noSuchLoop(loop_id));
      return publish;
    },

    decision: (decision: CheckedDecision, { at }: Delivery) =>
      answer(decision.loop_id, { type: 'decision', decision }, at),

    async forget({ loop_id, call_id }: Forget, { at }: Delivery) {
      if (isRunId(loop_id)) return [];
      const { state, publish } = await loops.apply(loop_id, (loop) => forget(loop, call_id));
      if (!state && Date.now() - Date.parse(at) < NEWBORN_MS) throw new NoRoom(1000);
      return publish;
    },

    /** A task that cannot run becomes a failed loop, so that whoever sent it hears of it in the usual way. */
    async refuseTask({ code, message: error }: ParleyError, payload: unknown, { at }: Delivery) {
      const fields = validFields(TaskMessage, payload);
      const task_id = fields.task_id ?? fields.loop_id;
      if (!task_id) return [];
      const task = { role: '', ...fields, task_id, prompt: '', attachments: undefined, metadata: undefined };
      const fresh = newLoop(task, setup, [], at);

      const existing = await loops.get(fresh.id);
      // A bad copy of a task, or one under a used id, must not end the loop that is already there.
      const isOwn = !existing || (existing.task_id === task_id && existing.started_at === at);
      const id = isOwn ? fresh.id : deriveId('refused', fresh.id, task_id, at);
      return store({ ...fresh, id }, { type: 'failed', code, error }, at);
    },

    /** An answer that cannot be read fails the loop that waits for it. */
    refuseResponse({ code, message: error }: ParleyError, payload: unknown, delivery: Delivery) {
      const { request_id } = validFields(AgentResponse, payload);
      return request_id ? response({ request_id, status: 'error', code, error }, delivery) : [];
    },

    /** A result that cannot be read reaches the model as the tool's error. */
    refuseResult({ message }: ParleyError, payload: unknown, delivery: Delivery) {
      const { call_id } = validFields(ToolResult, payload);
      const error = `the tool ran, but its answer could not be read. ${message}`;
      return call_id ? result({ call_id, error }, delivery) : [];
    },
  };
}
