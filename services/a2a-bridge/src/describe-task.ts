import { Artifact, Message, Task } from '@a2a-js/sdk';
import { dataIn, type FrontDesk, type Outcome } from '@parley/gateway';
import type { Received } from '@parley/protocol';
import { partsOf } from './parts.ts';
import { stateAfter, type Tasks } from './tasks.ts';

/** A partner's request and its outcome as an A2A task. Nothing of it is kept in memory. */
export async function describeTask(desk: FrontDesk, tasks: Tasks, request: Received, historyLength = 1): Promise<Task> {
  const { id, thread: contextId, operation, text } = request;
  // In this order, because the note is written after the answer.
  const note = await tasks.get(request);
  const outcome = await desk.outcomeOf(request, note?.state === 'COMPLETED');
  const refusal = outcome && 'code' in outcome ? outcome : undefined;
  const about = { taskId: id, contextId };

  const task = Task.fromJSON({
    id,
    contextId,
    status: {
      state: `TASK_STATE_${stateOf(outcome)}`,
      timestamp: note?.at ?? request.received_at,
      message: refusal && {
        ...about,
        messageId: `${id}-status`,
        role: 'ROLE_AGENT',
        parts: [{ text: refusal.reason }],
        metadata: { code: refusal.code },
      },
    },
    metadata: { operation },
  });
  if (outcome && 'data' in outcome) {
    const { data, classification } = outcome;
    task.artifacts.push({
      ...Artifact.fromJSON({ artifactId: 'response', metadata: { classification } }),
      parts: partsOf(data),
    });
  }
  if (text && historyLength > 0) {
    const asked = Message.fromJSON({ ...about, messageId: note?.message_id ?? id, role: 'ROLE_USER' });
    task.history.push({ ...asked, parts: partsOf(dataIn(text)) });
  }
  return task;
}

function stateOf(outcome: Outcome | undefined) {
  if (!outcome) return 'WORKING';
  return 'code' in outcome ? stateAfter(outcome.code) : 'COMPLETED';
}
