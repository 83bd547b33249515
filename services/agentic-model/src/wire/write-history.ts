import type { ChatMessage, ModelCall } from '@parley/protocol';
import type { ChatCompletionMessageParam } from 'openai/resources/chat/completions';
import type { OpenEndpoint } from '../routing/open-endpoints.ts';
import { withAttachments } from './attachments.ts';
import type { Dialect } from './dialect.ts';
import { REASONING_FIELDS } from './opaque-fields.ts';
import { callIdFrom, isSafeCallId, safeName } from './safe-names.ts';

/** What Gemini takes in place of the signature that another model's call cannot have. */
const UNSIGNED = { extra_content: { google: { thought_signature: 'skip_thought_signature_validator' } } };

/** A conversation in OpenAI's form, with nothing in it that this endpoint would refuse or that is another's. */
export function writeHistory(
  messages: ChatMessage[],
  endpoint: OpenEndpoint,
  dialect: Dialect,
): ChatCompletionMessageParam[] {
  const ownFields = ({ provider_data }: ChatMessage | ModelCall) =>
    provider_data?.endpoint === endpoint.name ? provider_data.fields : undefined;
  const changedIds = new Map<string, string>();

  function writeCall(call: ModelCall, position: number) {
    const own = ownFields(call);
    if (!own && !isSafeCallId(call.id)) changedIds.set(call.id, callIdFrom(call.id));
    return {
      ...(dialect.needs_signature && position === 0 && UNSIGNED),
      ...own,
      id: changedIds.get(call.id) ?? call.id,
      type: 'function' as const,
      function: { name: safeName(call.name), arguments: JSON.stringify(call.arguments ?? {}) },
    };
  }

  return messages.map((message): ChatCompletionMessageParam => {
    const { role, content: text = '', attachments, tool_calls: calls = [], tool_call_id = '' } = message;
    if (role === 'user') {
      return { role, content: attachments ? withAttachments(text, attachments, endpoint, dialect.media) : text };
    }
    const content = attachments ? String(withAttachments(text, attachments, endpoint, [])) : text;
    if (role === 'system') return { role, content };
    if (!endpoint.supports_tools) return withoutTools(message, content);
    if (role === 'tool') return { role, content, tool_call_id: changedIds.get(tool_call_id) ?? tool_call_id };

    const own = ownFields(message);
    const reasoningField = own && REASONING_FIELDS.find((name) => name in own);
    return {
      ...(dialect.needs_reasoning && { reasoning_content: '' }),
      ...own,
      ...(reasoningField && { [reasoningField]: message.reasoning_content ?? '' }),
      role,
      content,
      tool_calls: calls.length ? calls.map(writeCall) : undefined,
    };
  });
}

/** A model without tools can take over a conversation that used them only if it is told of them in words. */
function withoutTools({ role, name = 'a tool', tool_calls = [] }: ChatMessage, content: string) {
  if (role === 'tool') return { role: 'user' as const, content: `[The result of ${name}]\n${content}` };
  const calls = tool_calls.map((call) => `[Called ${call.name} with ${JSON.stringify(call.arguments ?? {})}]`);
  return { role: 'assistant' as const, content: [content, ...calls].filter(Boolean).join('\n') };
}
