import { readBytes, streamEvents } from '@parley/access';
import {
  deriveId,
  highest,
  isAbove,
  ParleyError,
  parseJson,
  subjects,
  turnIdOf,
  type UserMessage,
  type UserResponse,
} from '@parley/protocol';
import { isCommand } from '../commands/run-command.ts';
import { conversationIdOf, loopIdsOf } from '../conversation.ts';
import type { Acting } from '../exchange.ts';
import { type ApiContext, listenerOf } from '../http/api.ts';
import { isStale, toMessage } from '../http/post-message.ts';
import { requireAgent } from '../submit-task.ts';
import { openAiError } from './errors.ts';
import { joinDeltas } from './join-deltas.ts';
import { readRequest } from './read-request.ts';

/** How many of a conversation's latest turns are asked what they have read. */
const LOOKED_BACK = 8;

/** A client sends its old pictures again with every turn. They are dropped, and the rest must fit a message. */
const MAX_BODY_BYTES = 32 * 2 ** 20;

const STATUS: Record<string, 400 | 403 | 413 | 429 | 503> = {
  rate_limited: 429,
  overloaded: 503,
  permission_denied: 403,
  revoked: 403,
  unknown_command: 400,
  invalid_message: 400,
  message_too_large: 413,
};

/** The client sends the whole conversation each time. The message goes on the bus like any other. */
export async function postCompletion(c: ApiContext): Promise<Response> {
  const { acting } = c.var;
  const { message: asked, opening, stream, wantsUsage } = readRequest(parseJson(await readBytes(c, MAX_BODY_BYTES)));
  const model = requireAgent(acting, asked.agent);
  acting.caller.require('submit_task');
  const key = c.req.header('idempotency-key');
  const message_id = key && deriveId(key, JSON.stringify(asked));
  // A conversation has no id here, and is known by how it opens.
  const channel_id = `v1-${deriveId(acting.caller.principal.id, opening)}`;
  const message = await classified(acting, toMessage({ ...asked, channel_id, message_id }, acting.caller.principal));
  if (Buffer.byteLength(JSON.stringify(message)) > acting.config.max_message_bytes) {
    const limit = `agentic_dispatch.max_message_bytes, which is ${acting.config.max_message_bytes}`;
    throw new ParleyError('message_too_large', `The conversation is above ${limit}. Send less, or have it raised.`);
  }
  const head = { id: `chatcmpl-${turnIdOf(message)}`, created: Math.floor(Date.now() / 1000), model };

  /** Yields the responses. A caller that leaves, with no key to come back by, has its loop cancelled. */
  async function* responses(signal: AbortSignal): AsyncGenerator<UserResponse> {
    let latest: UserResponse | undefined;
    for await (latest of acting.bus.ask(message, { signal, deltas: stream, mayBeResent: Boolean(key) })) yield latest;
    if (!latest?.final && c.env.outgoing.destroyed && !key) await cancel(acting, message);
  }
  return stream ? streamAnswer(c, head, responses, wantsUsage) : answerOnce(c, head, responses);
}

type Head = { id: string; created: number; model: string };
type Responses = (signal: AbortSignal) => AsyncGenerator<UserResponse>;

async function answerOnce(c: ApiContext, head: Head, responses: Responses): Promise<Response> {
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

function streamAnswer(c: ApiContext, head: Head, responses: Responses, wantsUsage: boolean): Response {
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

/** An earlier answer that the client sends back is as sensitive as what its loop had read. The mark never drops. */
async function classified({ conversations, loops }: Acting, message: UserMessage): Promise<UserMessage> {
  const id = conversationIdOf(message);
  const known = await conversations.get(id);
  const earlier = await Promise.all(
    loopIdsOf(known)
      .slice(-LOOKED_BACK)
      .map((each) => loops.stored(each)),
  );
  const classification = highest(known?.classification, ...earlier.map((loop) => loop?.classification));
  if (isAbove(classification, known?.classification ?? 'public')) {
    await conversations.apply(id, (state = { turns: [] }) => ({
      state: { ...state, classification: highest(state.classification, classification) },
      publish: [],
    }));
  }
  return message.prior_messages?.length ? { ...message, classification } : message;
}

async function cancel({ bus, commands, caller: { principal } }: Acting, message: UserMessage): Promise<void> {
  if (isCommand(message, commands)) return;
  const loop_id = turnIdOf(message);
  const signal = { signal_id: deriveId('left', loop_id), type: 'cancel' as const, loop_id, reason: 'The caller left.' };
  await bus.publish(subjects.agentSignal.message({ ...signal, user_id: principal.id, principal }));
}

async function usageOf({ loops }: Acting, { task_id }: UserResponse) {
  const { tokens_in = 0, tokens_out = 0 } = (task_id && (await loops.stored(task_id))) || {};
  return { prompt_tokens: tokens_in, completion_tokens: tokens_out, total_tokens: tokens_in + tokens_out };
}
