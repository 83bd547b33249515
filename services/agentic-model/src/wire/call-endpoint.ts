import {
  type AgentRequest,
  type AgentResponse,
  estimateTokens,
  MEDIA_TOKENS,
  type TokenUsage,
  tryParse,
} from '@parley/protocol';
import { type HttpReply, toResponse, wholeBody } from '@parley/runtime';
import { _iterSSEMessages as readEvents } from 'openai/core/streaming';
import type { ChatCompletionCreateParamsBase } from 'openai/resources/chat/completions';
import type { Deltas } from '../deltas.ts';
import type { OpenEndpoint } from '../routing/open-endpoints.ts';
import { Answer } from './answer.ts';
import type { Dialect } from './dialect.ts';
import { ProviderError } from './provider-error.ts';
import { outputLimit, requestBody } from './request-body.ts';

const utf8 = new TextDecoder();
const textOf = async (reply: HttpReply) => utf8.decode(await wholeBody(reply));

/** Makes one call. Whatever goes wrong is thrown. */
export async function callEndpoint(
  endpoint: OpenEndpoint,
  dialect: Dialect,
  request: AgentRequest,
  call: AbortController,
  deltas: Deltas,
): Promise<AgentResponse> {
  const body = requestBody(endpoint, dialect, request);
  if (endpoint.stream) deltas.open();
  const reply = await endpoint.post(body, call.signal);
  if (reply.status >= 300) {
    const words = await textOf(reply);
    throw new ProviderError(tryParse(words) ?? words, reply.status, reply.headers);
  }

  const answer = new Answer(outputLimit(endpoint, request), endpoint.stream ? deltas : undefined);
  // A server that was asked for a stream may still answer, or fail, in one piece.
  const type = reply.headers['content-type'] ?? '';
  if (type.includes('event-stream') || (endpoint.stream && !type.includes('json'))) {
    await readStream(await toResponse(reply), answer, call, endpoint.stream_idle_timeout);
  } else answer.add(tryParse(await textOf(reply)));
  if (!answer.hasChoice) throw new Error('its reply is not a chat completion');

  const message = answer.finish(request, endpoint.name);
  const token_usage = usageOf(answer, body);
  return {
    request_id: request.request_id,
    status: message.tool_calls ? 'tool_call' : 'complete',
    message,
    truncated: answer.finishReason === 'length' || undefined,
    token_usage,
    endpoint: endpoint.name,
    cost: costOf(token_usage, endpoint),
  };
}

/** Reads raw events, because the stream of `openai` does not tell `[DONE]` from a connection that just closed. */
async function readStream(response: Response, answer: Answer, call: AbortController, patience: number): Promise<void> {
  let idle: NodeJS.Timeout | undefined;
  try {
    for await (const { event, data } of readEvents(response, call)) {
      idle = idle?.refresh() ?? setTimeout(() => call.abort('idle'), patience);
      if (data.startsWith('[DONE]')) return;
      if (event === 'error') throw new ProviderError(tryParse(data) ?? data);
      if (data && event !== 'ping') answer.add(tryParse(data));
      if (answer.isTooLong) return call.abort();
    }
  } catch (error) {
    // After the finish reason, only the token counts can be missing.
    if (!answer.finishReason || error instanceof ProviderError) throw error;
  } finally {
    clearTimeout(idle);
  }
  if (answer.finishReason) return;
  const isIdle = call.signal.reason === 'idle';
  throw new Error(isIdle ? `its stream was silent for ${patience / 1000}s` : 'its stream ended before the answer did');
}

function usageOf(answer: Answer, { messages, tools }: ChatCompletionCreateParamsBase): TokenUsage {
  const { prompt_tokens: given, completion_tokens, total_tokens } = answer.usage ?? {};
  // Some providers count reasoning in the total only, and charge for it as output.
  const written = Math.max(completion_tokens ?? 0, given && total_tokens ? total_tokens - given : 0);
  if (given && written) return { prompt_tokens: given, completion_tokens: written };

  const withoutMedia = (key: string, value: unknown) =>
    key === 'image_url' || key === 'file_data' ? ' '.repeat(4 * MEDIA_TOKENS) : value;
  return {
    prompt_tokens: given || estimateTokens(JSON.stringify([messages, tools], withoutMedia)),
    completion_tokens: written || estimateTokens(answer.written),
    estimated: true,
  };
}

function costOf({ prompt_tokens, completion_tokens }: TokenUsage, endpoint: OpenEndpoint): number | undefined {
  const { input_price_per_1m_tokens: input, output_price_per_1m_tokens: output } = endpoint;
  if (input === undefined && output === undefined) return undefined;
  return (prompt_tokens * (input ?? 0) + completion_tokens * (output ?? 0)) / 1e6;
}
