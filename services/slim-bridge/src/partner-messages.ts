import { Count, Id, JsonObject, optional, Text, Timestamp } from '@parley/protocol';
import { z } from 'zod';

// What travels in a group. Fields that are not listed here are never passed on.

export const PartnerTask = z.object({
  task_id: Id,
  prompt: z.string().refine((prompt) => prompt.trim() !== '', 'must not be empty'),
  role: optional(Id),
  model: optional(Id),
  requesting_agent_did: optional(z.string()),
  target_capabilities: optional(z.array(z.string())),
  priority: optional(z.union([z.string(), z.number()])),
  deadline: optional(Timestamp),
  context: optional(JsonObject),
});
export type PartnerTask = z.infer<typeof PartnerTask>;

const PartnerAttachment = z.object({
  name: Text,
  mime_type: optional(z.string()),
  data: optional(z.string()),
  url: optional(z.string()),
  size: optional(Count),
});

export const PartnerChat = z.object({
  message_id: optional(Id),
  content: Text,
  attachments: optional(z.array(PartnerAttachment)),
  metadata: optional(JsonObject),
  /** A message id, unlike the `reply_to` of a user message, which names a loop. */
  reply_to: optional(Id),
  thread_id: optional(Id),
});
export type PartnerChat = z.infer<typeof PartnerChat>;

export interface PartnerAnswer {
  type: 'response' | 'task_result';
  /** Empty for a refused message whose id could not be read. */
  in_reply_to: string;
  status: 'success' | 'error';
  content: string;
  error?: string;
  code?: string;
  metadata: { recipient?: string; thread_id?: string; completed_at?: string };
}
