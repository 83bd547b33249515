import { z } from 'zod';
import { Classification } from './classification.ts';
import { Count, Id, LoopId, optional, Text, Timestamp } from './fields.ts';
import { deriveId } from './ids.ts';
import { Principal } from './principal.ts';

export const Attachment = z.object({
  type: optional(z.string()),
  name: Text,
  url: optional(z.string()),
  content: optional(z.string()),
  mime_type: optional(z.string()),
  size: optional(Count),
});
export type Attachment = z.infer<typeof Attachment>;

/** A turn of a conversation that the caller keeps for itself. */
export const PriorMessage = z.object({ role: z.enum(['user', 'assistant']), content: z.string() });

export const UserMessage = z
  .object({
    message_id: Id,
    channel_type: Id,
    channel_id: Id,
    user_id: Id,
    content: Text,
    attachments: optional(z.array(Attachment)),
    /** The loop to continue. */
    reply_to: optional(LoopId),
    thread_id: optional(Id),
    metadata: optional(z.record(z.string(), z.string())),
    context_request_id: optional(z.string()),
    prior_messages: optional(z.array(PriorMessage)),
    /** Narrows the tools that the agent may use for this message. It never widens them. */
    allowed_tools: optional(z.array(z.string())),
    /** Set by the HTTP API, which has authenticated its caller. On any other channel it is passed over. */
    principal: Principal.optional().catch(undefined),
    /** The agent to ask, in place of the default one. Only the HTTP API's is heeded. */
    agent: Id.optional().catch(undefined),
    /** The least that its text counts as. */
    classification: z.string().trim().toLowerCase().pipe(Classification).optional().catch(undefined),
    /** An answer that draws on anything above this waits for a person. */
    ceiling: optional(Classification),
    timestamp: optional(Timestamp),
  })
  .refine((message) => message.content.trim() !== '' || message.attachments?.length, {
    path: ['content'],
    error: 'is needed unless there are attachments',
  });
export type UserMessage = z.infer<typeof UserMessage>;

/** Whether a message is written as a chat command. Only dispatch knows whether there is such a command. */
export const looksLikeCommand = ({ content }: UserMessage) => content.trimStart().startsWith('/');

/**
 * Names the turn that a message starts, and so its task and its loop. The same message sent again is the same turn.
 * A new text under a used `message_id` is a new one, so that a careless channel loses nothing.
 */
export function turnIdOf(message: UserMessage): string {
  const { channel_type, channel_id, user_id, thread_id, message_id, content } = message;
  return deriveId('turn', channel_type, channel_id, user_id, thread_id, message_id, content);
}

/** The id of dispatch's one reply to a message that it could read. */
export const replyIdOf = (turnId: string) => deriveId('reply', turnId);

/** Starts the id of the reply to one that it could not. */
export const REFUSAL_PREFIX = 'refusal:';

/** Where an answer goes. It travels from a user message through its task to the loop's final event. */
export const ReplyRoute = z.object({
  channel_type: optional(Id),
  channel_id: optional(Id),
  user_id: optional(Id),
  thread_id: optional(Id),
  /** The user message that is being answered. */
  message_id: optional(Id),
  /** The channel wrote its ids into the subject unencoded, so it listens for them that way. */
  raw_subject: optional(z.boolean()),
});
export type ReplyRoute = z.infer<typeof ReplyRoute>;

export function routeOf({ channel_type, channel_id, user_id, thread_id, message_id, raw_subject }: ReplyRoute) {
  return { channel_type, channel_id, user_id, thread_id, message_id, raw_subject };
}

export const UserResponse = ReplyRoute.extend({
  response_id: Id,
  channel_type: Id,
  channel_id: Id,
  /** The loop that the response is about. */
  in_reply_to: optional(Id),
  task_id: optional(Id),
  type: z.enum(['text', 'status', 'result', 'error', 'prompt', 'stream']),
  content: Text,
  /** Nothing more follows for this message. */
  final: optional(z.boolean()),
  /** The stable code of an `error`. */
  code: optional(z.string()),
  /** A command's reply in a form for programs. */
  data: z.unknown().optional(),
  /** On a `stream` response: the text streamed so far is void. */
  reset: optional(z.boolean()),
  blocks: optional(z.array(z.object({ type: z.string(), content: Text, lang: optional(z.string()) }))),
  actions: optional(z.array(z.object({ id: Text, type: Text, label: Text, signal: Text, style: Text }))),
  timestamp: optional(Timestamp),
});
export type UserResponse = z.infer<typeof UserResponse>;
