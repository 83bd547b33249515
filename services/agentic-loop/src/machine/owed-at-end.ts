import {
  type Bucket,
  buckets,
  COMPLETE_PREFIX,
  type Copies,
  cancelChild,
  deriveId,
  encodeId,
  finalEvent,
  finalEventId,
  type Outgoing,
  streamOf,
  subjectOf,
  subjects,
  trajectoryOf,
} from '@parley/protocol';
import { childOf } from './delegate.ts';
import type { Loop } from './loop.ts';

/** What a finished loop owes: its final event, word to everyone who waits for it or works for it, and its records. */
export function owedAtEnd(loop: Loop): Outgoing[] {
  const event = finalEvent(loop);
  return [
    event,
    ...resultForParent(loop),
    ...stopWork(loop),
    ...loop.followers.map((loop_id) => subjects.agentWake.message({ loop_id, cause: loop.id })),
    record(buckets.loops, COMPLETE_PREFIX + encodeId(loop.id), event.id, event.payload),
    ...lastRecords(loop),
  ];
}

/** Its trajectory and, if it has forgotten anything, the erasure of all that it stored before. */
export function lastRecords(loop: Loop): Outgoing[] {
  const { id: loop_id, task_id, principal: actor, forgotten } = loop;
  const key = encodeId(loop_id);
  const id = forgotten ? deriveId('forgotten', loop_id, ...forgotten) : finalEventId({ loop_id, task_id });
  const trajectory = record(buckets.trajectories, key, id, trajectoryOf(loop));
  if (!forgotten) return [trajectory];
  const copies: Copies[] = [
    { stream: 'AGENT', subject: `${subjects.agentRequest.prefix}.${key}` },
    { stream: 'KV_AGENT_LOOPS', subject: subjectOf(buckets.loops, key), keep_newest: true },
    { stream: 'KV_AGENT_TRAJECTORIES', subject: trajectory.subject, keep_newest: true },
  ];
  return [trajectory, subjects.auditErase.message({ id, actor, loop_id, copies })];
}

function resultForParent(loop: Loop): Outgoing[] {
  const { parent_call_id: call_id, state, result, error, tokens_in, tokens_out, cost, code } = loop;
  if (!call_id) return [];
  const outcome = state === 'complete' ? { content: result } : { error: error ?? 'the sub-task was cancelled.' };
  const { classification, released_by } = loop;
  const metadata = { tokens_in, tokens_out, cost, code };
  return [subjects.toolResult.message({ call_id, ...outcome, classification, released_by, metadata })];
}

function stopWork(loop: Loop): Outgoing[] {
  const running = loop.calls.filter(({ status }) => status === 'running');
  const cancels = running.filter(({ budget }) => budget).map((call) => cancelChild(loop, call.id, childOf(call)));
  return loop.request || running.length ? [subjects.agentAbort.message({ loop_id: loop.id }), ...cancels] : [];
}

function record(bucket: Bucket, key: string, id: string, value: object): Outgoing {
  return {
    stream: streamOf(bucket),
    subject: subjectOf(bucket, key),
    id,
    payload: { format: bucket.format, ...value },
  };
}
