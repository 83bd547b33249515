import { z } from 'zod';
import { Count, Id, optional, RequestId, Text } from './fields.ts';
import { ToolCall, ToolChoice, ToolDefinition } from './tool-messages.ts';
import { Attachment } from './user-messages.ts';

export const ChatMessage = z
  .object({
    role: z.enum(['system', 'user', 'assistant', 'tool']),
    content: optional(z.string()),
    name: optional(z.string()),
    reasoning_content: optional(z.string()),
    reasoning: optional(z.string()),
    tool_calls: optional(z.array(ToolCall)),
    tool_call_id: optional(z.string()),
    is_error: optional(z.boolean()),
    attachments: optional(z.array(Attachment)),
  })
  .transform(({ reasoning, ...message }): typeof message =>
    reasoning ? { ...message, reasoning_content: message.reasoning_content ?? reasoning } : message,
  );
export type ChatMessage = z.infer<typeof ChatMessage>;

export const AgentRequest = z.object({
  request_id: RequestId,
  loop_id: optional(Id),
  role: Id,
  messages: z.array(ChatMessage).min(1, 'must hold at least one message'),
  model: optional(Id),
  max_tokens: optional(Count),
  temperature: optional(z.number()),
  tools: optional(z.array(ToolDefinition)),
  tool_choice: optional(ToolChoice),
});
export type AgentRequest = z.infer<typeof AgentRequest>;

export const TokenUsage = z.object({
  prompt_tokens: Count.default(0),
  completion_tokens: Count.default(0),
  /** The provider gave no counts, so these come from the length of the text. */
  estimated: optional(z.boolean()),
});
export type TokenUsage = z.infer<typeof TokenUsage>;

/** A failed call's `message` is this, or absent. */
const NoMessage = z.object({ role: z.literal('') }).transform(() => undefined);

export const AgentResponse = z.object({
  request_id: RequestId,
  status: z.enum(['complete', 'tool_call', 'error', 'length_truncated']),
  message: optional(z.union([ChatMessage, NoMessage])),
  error: optional(z.string()),
  /** The stable code of an error. */
  code: optional(z.string()),
  token_usage: optional(TokenUsage),
});
export type AgentResponse = z.infer<typeof AgentResponse>;

/** Travels bare over core NATS, and is never stored. */
export const StreamChunk = z.object({
  request_id: RequestId,
  content_delta: Text.optional(),
  reasoning_delta: Text.optional(),
  done: optional(z.boolean()),
});
export type StreamChunk = z.infer<typeof StreamChunk>;
