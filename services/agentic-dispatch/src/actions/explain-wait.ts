import { isFinal, type LoopEntity } from '@parley/protocol';
import type { Acting } from '../exchange.ts';
import { inert } from '../text/inert.ts';
import { callsOf, mayHaveCalls } from './waiting-calls.ts';

const MAX_QUEUE = 50;
const MAX_SUB_TASKS = 20;

/** What a loop waits for, in words. For a queued loop, that includes what holds up the loop at the head of its queue. */
export async function explainWait(acting: Acting, loop: LoopEntity): Promise<string[]> {
  if (isFinal(loop.state)) return [];
  const people = await peopleAwaited(acting, loop);
  if (people.length) return people;
  if (loop.state !== 'pending') return [loop.state === 'executing' ? 'its tool calls' : 'the model'];

  const head = await headOfQueue(acting, loop);
  if (!head) return ['agentic-loop to take it'];
  return [`the end of loop ${head.id}, which is ${head.state}`, ...(await peopleAwaited(acting, head))];
}

async function headOfQueue({ loops, caller }: Acting, loop: LoopEntity): Promise<LoopEntity | undefined> {
  let head: LoopEntity | undefined;
  for (let id = loop.continues, passed = 0; id && passed < MAX_QUEUE; passed++) {
    const before = await loops.find(id);
    if (!before || !caller.maySee(before) || before.state === 'complete') break;
    // A loop that was cancelled while queued ends before those ahead of it.
    if (!isFinal(before.state)) head = before;
    id = before.continues;
  }
  return head;
}

/** The pauses and approvals that hold up a loop or its sub-tasks. */
async function peopleAwaited(acting: Acting, loop: LoopEntity): Promise<string[]> {
  const reasons: string[] = [];
  for (const each of [loop, ...(await heldSubTasks(acting, loop))]) {
    if (each.state === 'paused') reasons.push(`/resume ${each.id} (paused by ${inert(each.pause_requested_by ?? '')})`);
    for (const { call } of await callsOf(acting, each)) {
      reasons.push(`/approve ${call.call_id} (a call of ${inert(call.tool_name)})`);
    }
  }
  return reasons;
}

/** At any depth, a sub-task has the principal and the route of the loop that it serves. */
function heldSubTasks({ loops, caller }: Acting, loop: LoopEntity): Promise<LoopEntity[]> | [] {
  if (loop.state === 'pending' || loop.state === 'exploring') return [];
  const serves = (other: LoopEntity) =>
    other.parent_loop_id === loop.id ||
    (Boolean(loop.message_id) &&
      other.message_id === loop.message_id &&
      other.channel_id === loop.channel_id &&
      (other.depth ?? 0) > (loop.depth ?? 0) + 1);
  return loops.list(
    (other) => mayHaveCalls(other) && other.principal.id === loop.principal.id && caller.maySee(other),
    MAX_SUB_TASKS,
    serves,
  );
}
