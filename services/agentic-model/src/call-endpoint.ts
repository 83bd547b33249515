import { type AgentRequest, type AgentResponse, JsonObject, type StreamChunk } from '@parley/protocol';
import { z } from 'zod';
import type { OpenEndpoint } from './endpoints.ts';
import { requestBody } from './request-body.ts';

const piece = z.string().nullish();

const Part = z.object({
  content: piece,
  reasoning_content: piece,
  reasoning: piece,
  tool_calls: z
    .array(
      z.object({
        index: z.int().nullish(),
        id: piece,
        function: z.object({ name: piece, arguments: piece }).nullish(),
      }),
    )
    .nullish(),
});

/** A whole completion and one chunk of a stream differ only in `message` and `delta`. */
const Reply = z.object({
  choices: z.array(z.object({ message: Part.nullish(), delta: Part.nullish(), finish_reason: piece })),
  usage: z.object({ prompt_tokens: z.int().nonnegative(), completion_tokens: z.int().nonnegative() }).nullish(),
});

export type OnDelta = (delta: Omit<StreamChunk, 'request_id'>) => void;

/** Makes one call. Whatever goes wrong is thrown. */
export async function callEndpoint(
  endpoint: OpenEndpoint,
  request: AgentRequest,
  signal: AbortSignal,
  onDelta: OnDelta,
): Promise<AgentResponse> {
  const { completions } = endpoint.client.chat;
  const body = requestBody(endpoint, request);
  const replies = endpoint.stream
    ? await completions.create({ ...body, stream: true, stream_options: { include_usage: true } }, { signal })
    : [await completions.create({ ...body, stream: false }, { signal })];

  const calls: { id: string; name: string; text: string }[] = [];
  let [content, reasoning, finished] = ['', '', !endpoint.stream];
  let usage: z.infer<typeof Reply>['usage'];
  for await (const raw of replies) {
    const reply = Reply.safeParse(raw).data;
    if (!reply) throw new Error('its reply is not a chat completion');
    const [choice] = reply.choices;
    const part = choice?.message ?? choice?.delta ?? {};
    const [content_delta, reasoning_delta] = [
      part.content || undefined,
      part.reasoning_content || part.reasoning || undefined,
    ];
    if (endpoint.stream && (content_delta || reasoning_delta)) onDelta({ content_delta, reasoning_delta });
    content += content_delta ?? '';
    reasoning += reasoning_delta ?? '';
    for (const { id, function: called } of part.tool_calls ?? []) {
      if (id) calls.push({ id, name: called?.name ?? '', text: '' });
      const call = calls.at(-1);
      if (call) call.text += called?.arguments ?? '';
    }
    finished ||= Boolean(choice?.finish_reason);
    usage = reply.usage ?? usage;
  }
  if (!finished) throw new Error('its stream ended before the answer did');
  if (endpoint.stream) onDelta({ done: true });

  const tool_calls = calls.map(({ id, name, text }) => ({
    id,
    name,
    arguments: JsonObject.parse(JSON.parse(text || '{}')),
  }));
  return {
    request_id: request.request_id,
    status: calls.length ? 'tool_call' : 'complete',
    message: {
      role: 'assistant',
      content,
      reasoning_content: reasoning || undefined,
      tool_calls: calls.length ? tool_calls : undefined,
    },
    token_usage: usage ?? {
      prompt_tokens: estimate(JSON.stringify(body.messages)),
      completion_tokens: estimate(content + reasoning),
      estimated: true,
    },
  };
}

const estimate = (text: string) => Math.ceil(Buffer.byteLength(text) / 4);
