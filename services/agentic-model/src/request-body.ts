import type { AgentRequest, Attachment, ChatMessage } from '@parley/protocol';
import type { Endpoint } from '@parley/runtime';
import type { ChatCompletionCreateParamsBase, ChatCompletionMessageParam } from 'openai/resources/chat/completions';

/** A request in OpenAI's form. */
export function requestBody(endpoint: Endpoint, request: AgentRequest): ChatCompletionCreateParamsBase {
  const tools = endpoint.supports_tools && request.tools?.length ? request.tools : undefined;
  const choice = tools && request.tool_choice;
  return {
    ...endpoint.options,
    model: endpoint.model,
    messages: request.messages.map(toOpenAi),
    ...(request.max_tokens && { max_tokens: request.max_tokens }),
    ...(request.temperature !== undefined && { temperature: request.temperature }),
    ...(endpoint.reasoning_effort && { reasoning_effort: endpoint.reasoning_effort }),
    tools: tools?.map((tool) => ({ type: 'function', function: tool })),
    tool_choice:
      choice?.mode === 'function' ? { type: 'function', function: { name: choice.function_name ?? '' } } : choice?.mode,
  };
}

function toOpenAi({
  role,
  content = '',
  attachments = [],
  tool_calls,
  tool_call_id = '',
}: ChatMessage): ChatCompletionMessageParam {
  if (role === 'tool') return { role, content, tool_call_id };
  if (role !== 'assistant')
    return { role, content: [content, ...attachments.map(asText)].filter(Boolean).join('\n\n') };
  const calls = tool_calls?.map(({ id, name, arguments: given = {} }) => ({
    id,
    type: 'function' as const,
    function: { name, arguments: JSON.stringify(given) },
  }));
  return { role, content, tool_calls: calls?.length ? calls : undefined };
}

function asText({ name, url, content }: Attachment): string {
  return [`[Attachment: ${name}]`, url, content].filter(Boolean).join('\n');
}
