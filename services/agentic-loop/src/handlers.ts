import {
  AgentResponse,
  deriveId,
  loopIdOf,
  type Outgoing,
  ParleyError,
  type Signal,
  TaskMessage,
  TooEarly,
  validFields,
  type Wake,
} from '@parley/protocol';
import type { Delivery, MeshConfig, Store } from '@parley/runtime';
import { create, decide, type LoopEvent } from './decide.ts';
import type { Loop } from './loop.ts';
import { checkTask, newLoop } from './new-loop.ts';
import { awaitTurn, noSuchLoop } from './queue.ts';

/** Turns each kind of message into an event, and applies it to the stored loop. */
export function loopHandlers(loops: Store<Loop>, mesh: MeshConfig) {
  async function applyTo(id: string, event: LoopEvent): Promise<Outgoing[]> {
    const { state, publish } = await loops.apply(id, (loop) => decide(loop, event));
    if (!state) throw new TooEarly(noSuchLoop(id));
    return publish;
  }

  async function store(fresh: Loop, event?: LoopEvent): Promise<Outgoing[]> {
    return (await loops.apply(fresh.id, (existing) => create(existing, fresh, event))).publish;
  }

  async function response(response: AgentResponse, { at }: Delivery): Promise<Outgoing[]> {
    // Others may use the model service too. An answer that no loop asked for is theirs.
    const id = loopIdOf(response.request_id);
    return id ? (await loops.apply(id, (loop) => decide(loop, { type: 'answered', response, at }))).publish : [];
  }

  return {
    response,

    async task(task: TaskMessage, { at }: Delivery) {
      checkTask(task, mesh);
      const fresh = newLoop(task, mesh, at);
      const history = await awaitTurn(loops, fresh, true);
      return store(fresh, history && { type: 'started', history, at });
    },

    async wake({ loop_id }: Wake, { at }: Delivery) {
      const loop = await loops.get(loop_id);
      if (!loop) throw new TooEarly(noSuchLoop(loop_id));
      const history = loop.state === 'pending' ? await awaitTurn(loops, loop, false) : [];
      return history ? applyTo(loop_id, { type: 'started', history, at }) : [];
    },

    signal(signal: Signal, { at }: Delivery) {
      if (signal.type !== 'cancel') throw new ParleyError('invalid_message', 'Only cancel signals are supported.');
      return applyTo(signal.loop_id, { type: 'cancelled', by: signal.user_id ?? 'bus', at });
    },

    /** A task that cannot run becomes a failed loop, so that whoever sent it hears of it in the usual way. */
    async refuseTask({ code, message: error }: ParleyError, payload: unknown, { at }: Delivery) {
      const fields = validFields(TaskMessage, payload);
      const task_id = fields.task_id ?? fields.loop_id;
      if (!task_id) return [];
      const continues = code === 'loop_not_found' ? undefined : fields.continues;
      const fresh = newLoop({ role: '', ...fields, task_id, continues, prompt: '', attachments: undefined }, mesh, at);

      const existing = await loops.get(fresh.id);
      // A bad copy of a task, or one under a used id, must not end the loop that is already there.
      const isOwn = !existing || (existing.task_id === task_id && existing.started_at === at);
      const id = isOwn ? fresh.id : deriveId('refused', fresh.id, task_id, at);
      return store({ ...fresh, id }, { type: 'failed', code, error, at });
    },

    /** An answer that cannot be read fails the loop that waits for it. */
    refuseResponse({ code, message: error }: ParleyError, payload: unknown, delivery: Delivery) {
      const { request_id } = validFields(AgentResponse, payload);
      return request_id ? response({ request_id, status: 'error', code, error }, delivery) : [];
    },
  };
}
