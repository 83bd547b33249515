import { z } from 'zod';
import { Id, JsonObject, optional, Text } from './fields.ts';

export const ToolDefinition = z.object({ name: Id, description: Text, parameters: JsonObject });
export type ToolDefinition = z.infer<typeof ToolDefinition>;

export const ToolChoice = z
  .object({ mode: z.enum(['auto', 'required', 'none', 'function']), function_name: optional(Id) })
  .refine((choice) => choice.mode !== 'function' || choice.function_name, {
    path: ['function_name'],
    error: 'is needed when mode is function',
  });

export const ToolCall = z.object({
  id: Id,
  name: Id,
  arguments: optional(JsonObject),
  metadata: optional(JsonObject),
  loop_id: optional(Id),
  trace_id: optional(z.string()),
});
export type ToolCall = z.infer<typeof ToolCall>;

export const ToolResult = z.object({
  call_id: Id,
  name: optional(Id),
  content: optional(z.string()),
  error: optional(z.string()),
  metadata: optional(JsonObject),
  loop_id: optional(Id),
  trace_id: optional(z.string()),
  stop_loop: optional(z.boolean()),
});
export type ToolResult = z.infer<typeof ToolResult>;
