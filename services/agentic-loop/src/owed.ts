import {
  buckets,
  COMPLETE_PREFIX,
  encodeId,
  type Outgoing,
  requestIdOf,
  routeOf,
  streamOf,
  subjectOf,
  subjects,
} from '@parley/protocol';
import { isFinished, type Loop } from './loop.ts';

/** The messages that must exist for a loop in this state. They follow from the state alone, so no outbox is stored. */
export function owed(loop: Loop): Outgoing[] {
  if (loop.state === 'pending') return [];
  if (!isFinished(loop)) return [modelRequest(loop)];
  const event = finalEvent(loop);
  const wakes = loop.followers.map((loop_id) => subjects.agentWake.message({ loop_id, cause: loop.id }));
  return [event, ...wakes, completionRecord(loop, event)];
}

export function createdEvent(loop: Loop, repeat: boolean): Outgoing {
  const { max_iterations, context_request_id, started_at: created_at } = loop;
  return {
    ...subjects.agentCreated.message({ ...identify(loop), max_iterations, context_request_id, created_at }),
    repeat,
  };
}

function modelRequest(loop: Loop): Outgoing {
  const instructions = loop.instructions.map((content) => ({ role: 'system' as const, content }));
  return subjects.agentRequest.message({
    request_id: requestIdOf(loop.id, loop.step),
    loop_id: loop.id,
    role: loop.role,
    model: loop.model,
    messages: [...instructions, ...loop.history, ...loop.turn],
  });
}

function finalEvent(loop: Loop): Outgoing {
  const { iterations, tokens_in, tokens_out, result = '', error = '', code = '', cancelled_by = '' } = loop;
  const at = loop.completed_at ?? loop.started_at;
  const event = {
    ...identify(loop),
    ...routeOf(loop),
    iterations,
    tokens_in,
    tokens_out,
    parent_loop: loop.parent_loop_id,
  };

  if (loop.state === 'complete')
    return subjects.agentComplete.message({ ...event, outcome: 'success', result, completed_at: at });
  if (loop.state === 'cancelled')
    return subjects.agentComplete.message({ ...event, outcome: 'cancelled', cancelled_by, cancelled_at: at });
  const reason = code.startsWith('model_') ? 'model_error' : 'handler_error';
  return subjects.agentFailed.message({ ...event, outcome: 'failed', reason, code, error, failed_at: at });
}

/** The final event again, as the `COMPLETE_` key that watchers of the bucket look for. */
function completionRecord(loop: Loop, event: Outgoing): Outgoing {
  return {
    stream: streamOf(buckets.loops),
    subject: subjectOf(buckets.loops, COMPLETE_PREFIX + encodeId(loop.id)),
    id: event.id,
    payload: { format: buckets.loops.format, ...event.payload },
  };
}

function identify({ id, task_id, role, model, workflow_slug, workflow_step }: Loop) {
  return { loop_id: id, task_id, role, model, workflow_slug, workflow_step };
}
