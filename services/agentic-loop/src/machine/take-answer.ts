import { type AgentResponse, requestIdOf } from '@parley/protocol';
import { openRound, spend } from './calls.ts';
import { applySummary, shrinkWindow } from './compact-history.ts';
import { fail } from './finish.ts';
import type { Loop, Moment } from './loop.ts';
import { recordStep } from './record-step.ts';

const CUT_OFF = "\n\n[The answer was cut off at the model's output limit.]";

/** Takes in the model's response, if it is to the request that is out. */
export function takeAnswer(before: Loop, response: AgentResponse, moment: Moment): Loop | undefined {
  const { request } = before;
  const { request_id, message, token_usage, cost, error, endpoint } = response;
  if (!request || request_id !== requestIdOf(before.id, before.step)) return undefined;

  const used = { tokens_in: token_usage?.prompt_tokens ?? 0, tokens_out: token_usage?.completion_tokens ?? 0 };
  const calls = message?.tool_calls ?? [];
  const step = {
    step_type: request.cut ? ('context_compaction' as const) : ('model_call' as const),
    request_id,
    model: endpoint ?? before.model,
    prompt: before.iterations === 0 && !request.cut ? before.turn[0]?.content : undefined,
    response: message?.content,
    tool_calls: calls.length ? calls.map(({ id, name }) => ({ id, name })) : undefined,
    error,
    cost,
    ...used,
  };
  const answered = spend({ ...before, request: undefined }, { ...used, cost: cost ?? 0 });
  const loop = recordStep(answered, request.at, step, moment);

  const smaller = response.overflow && shrinkWindow(loop, response.context_window, moment.rules);
  if (smaller) return smaller;
  if (request.cut) return applySummary(loop, request.cut, response, moment.rules);
  if (response.status === 'error')
    return fail(loop, response.code ?? 'model_error', error ?? 'The model call failed.', moment.at);
  if (!message || !(message.content || calls.length)) {
    return fail(loop, 'model_error', 'The model answered with no text. Ask again, or try another model.', moment.at);
  }
  const content = response.truncated && !calls.length ? `${message.content}${CUT_OFF}` : message.content;
  const turn = [
    ...loop.turn,
    { ...message, role: 'assistant' as const, content, tool_calls: calls.length ? calls : undefined },
  ];
  return openRound({ ...loop, turn, context_window: response.context_window ?? loop.context_window }, calls, moment);
}
