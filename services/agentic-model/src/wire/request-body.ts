import type { AgentRequest } from '@parley/protocol';
import type { ChatCompletionCreateParamsBase } from 'openai/resources/chat/completions';
import type { OpenEndpoint } from '../routing/open-endpoints.ts';
import type { Dialect } from './dialect.ts';
import { safeName } from './safe-names.ts';
import { writeHistory } from './write-history.ts';

/** The most tokens that the answer may have, if there is a limit. */
export function outputLimit({ options }: OpenEndpoint, request: AgentRequest): number | undefined {
  return request.max_tokens || Number(options?.max_completion_tokens ?? options?.max_tokens) || undefined;
}

/** A request in OpenAI's form. */
export function requestBody(
  endpoint: OpenEndpoint,
  dialect: Dialect,
  request: AgentRequest,
): ChatCompletionCreateParamsBase {
  const { stream, reasoning_effort } = endpoint;
  const tools = endpoint.supports_tools && request.tools?.length ? request.tools : undefined;
  const choice = tools && request.tool_choice;
  return {
    ...endpoint.options,
    model: endpoint.model,
    messages: writeHistory(request.messages, endpoint, dialect),
    max_tokens: undefined,
    max_completion_tokens: undefined,
    [dialect.max_tokens_field]: outputLimit(endpoint, request),
    ...(request.temperature !== undefined && { temperature: request.temperature }),
    ...(reasoning_effort && { reasoning_effort }),
    tools: tools?.map((tool) => ({ type: 'function', function: { ...tool, name: safeName(tool.name) } })),
    tool_choice:
      choice?.mode === 'function'
        ? { type: 'function', function: { name: safeName(choice.function_name ?? '') } }
        : choice?.mode,
    stream,
    stream_options: stream && dialect.include_usage ? { include_usage: true } : undefined,
  };
}
