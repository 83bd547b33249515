import { type Message, Role, type Task, TaskState } from '@a2a-js/sdk';
import { type Outcome, partnerSays } from '@parley/gateway';
import { asText, Classification, isDeeperThan } from '@parley/protocol';
import { dataOf, unchunked } from './parts.ts';

export const failed = (reason: string): Outcome => ({ code: 'operation_failed', reason });

/** What a partner's answer, or its task once that has stopped running, means to the gateway. */
export function outcomeOf(answer: Message | Task): Outcome {
  if ('messageId' in answer) return responseIn([answer]);
  const { state, message } = answer.status ?? {};
  const last = message ?? answer.history.findLast(({ role }) => role === Role.ROLE_AGENT);
  if (state === TaskState.TASK_STATE_COMPLETED)
    return responseIn(answer.artifacts.length || !last ? answer.artifacts.map(unchunked) : [last]);

  const reason = partnerSays(asText(dataOf(message?.parts ?? [])?.text ?? 'nothing more.').slice(0, 450));
  if (state === TaskState.TASK_STATE_INPUT_REQUIRED) return { code: 'input_required', reason };
  if (state !== TaskState.TASK_STATE_REJECTED) return failed(reason);
  return { code: asText(message?.metadata?.code ?? 'operation_not_allowed').slice(0, 64), reason };
}

function responseIn(holders: Pick<Message, 'parts' | 'metadata'>[]): Outcome {
  const data = dataOf(holders.flatMap(({ parts }) => parts));
  if (!data || isDeeperThan(data, 60))
    return failed("The partner's answer is not text or data that a contract can describe.");
  return { data, classification: Classification.safeParse(holders[0]?.metadata?.classification).data };
}
