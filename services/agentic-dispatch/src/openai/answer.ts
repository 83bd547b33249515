import { streamEvents } from '@parley/access';
import type { UserResponse } from '@parley/protocol';
import type { Acting } from '../exchange.ts';
import { type ApiContext, listenerOf } from '../http/api.ts';
import { isStale } from '../http/as-channel.ts';
import { openAiError } from './errors.ts';
import { joinDeltas } from './join-deltas.ts';

const STATUS: Record<string, 400 | 403 | 413 | 429 | 503> = {
  rate_limited: 429,
  overloaded: 503,
  permission_denied: 403,
  revoked: 403,
  unknown_command: 400,
  invalid_message: 400,
  message_too_large: 413,
};

/** What a completion and each of its chunks start with. */
type Head = { id: string; created: number; model: string };
type Responses = (signal: AbortSignal) => AsyncGenerator<UserResponse>;

export async function answerOnce(c: ApiContext, head: Head, responses: Responses): Promise<Response> {
  const { acting } = c.var;
  const giveUp = new AbortController();
  const timer = setTimeout(() => giveUp.abort(), acting.config.wait_timeout);
  c.env.outgoing.once('close', () => giveUp.abort());
  acting.stopping.addEventListener('abort', () => giveUp.abort(), { signal: giveUp.signal });
  // OpenAI's clients try again by themselves, which would run the agent's tools again.
  c.header('x-should-retry', 'false');
  try {
    for await (const response of responses(giveUp.signal)) {
      if (!response.final) continue;
      const { type, code = '', content } = response;
      if (type === 'error') return c.json(openAiError({ code, message: content }, STATUS[code]), STATUS[code] ?? 502);
      const choices = [
        { index: 0, message: { role: 'assistant', content, refusal: null }, logprobs: null, finish_reason: 'stop' },
      ];
      return c.json({ ...head, object: 'chat.completion', choices, usage: await usageOf(acting, response) });
    }
  } finally {
    clearTimeout(timer);
  }
  const message = `The answer has not come yet, and the work goes on. Stream instead, or see /agentic-dispatch/loops.`;
  return c.json(openAiError({ code: 'timeout', message }), 504);
}

export function streamAnswer(c: ApiContext, head: Head, responses: Responses, wantsUsage: boolean): Response {
  const { acting } = c.var;
  const chunkOf = (choices: object[]) => ({ ...head, object: 'chat.completion.chunk', choices });
  return streamEvents(
    c,
    listenerOf(c),
    async (stream) => {
      const send = (delta: object, finish_reason: string | null = null) =>
        stream.send(undefined, chunkOf([{ index: 0, delta, finish_reason }]));
      const say = (content: string) => content && send({ content });
      const text = joinDeltas();
      send({ role: 'assistant', content: '' });
      for await (const response of responses(stream.ended)) {
        const { type, code, content, final } = response;
        if (type === 'stream') say(text.delta(response));
        // Front ends show this beside the answer, and do not send it back.
        if (type === 'prompt' && !(await isStale(acting, response))) send({ reasoning_content: `${content}\n\n` });
        if (!final) continue;
        if (type === 'error') return stream.send('error', openAiError({ code, message: content }));
        say(text.rest(content));
        send({}, 'stop');
        if (wantsUsage) stream.send(undefined, { ...chunkOf([]), usage: await usageOf(acting, response) });
        stream.send(undefined, '[DONE]');
      }
    },
    openAiError,
  );
}

async function usageOf({ loops }: Acting, { task_id }: UserResponse) {
  const { tokens_in = 0, tokens_out = 0 } = (task_id && (await loops.stored(task_id))) || {};
  return { prompt_tokens: tokens_in, completion_tokens: tokens_out, total_tokens: tokens_in + tokens_out };
}
