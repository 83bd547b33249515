import { type Attachment, Id, ParleyError, parseAs } from '@parley/protocol';
import { z } from 'zod';

const Part = z.discriminatedUnion(
  'type',
  [
    z.object({ type: z.literal('text'), text: z.string() }),
    z.object({ type: z.literal('refusal'), refusal: z.string() }),
    z.object({ type: z.literal('image_url'), image_url: z.object({ url: z.string() }) }),
    z.object({
      type: z.literal('file'),
      file: z.object({ filename: z.string().default('file'), file_data: z.string() }),
    }),
  ],
  { error: 'must be a text, image_url or file part' },
);
type Part = z.infer<typeof Part>;

const Message = z.object({
  role: z.enum(['system', 'developer', 'user', 'assistant', 'tool']),
  content: z
    .preprocess((given) => (typeof given === 'string' ? [{ type: 'text', text: given }] : (given ?? [])), z.array(Part))
    .default([]),
});

/** What would change the meaning of the answer is refused. What only tunes a model, like `temperature`, is the agent's to set. */
export const CompletionRequest = z.object({
  model: Id,
  messages: z.array(Message),
  stream: z.boolean().nullish(),
  stream_options: z.object({ include_usage: z.boolean().nullish() }).nullish(),
  n: z.literal(1, { error: 'must be 1' }).nullish(),
  tool_choice: z
    .enum(['none', 'auto'], { error: 'must be none or auto, because an agent runs its own tools' })
    .nullish(),
  response_format: z.object({ type: z.literal('text', { error: 'must be text' }) }).nullish(),
});

const textOf = (parts: Part[]) => parts.flatMap((part) => (part.type === 'text' ? part.text : [])).join('\n');

function attachmentIn(part: Part): Attachment[] {
  if (part.type === 'image_url') return [{ type: 'image', name: 'image', url: part.image_url.url }];
  return part.type === 'file' ? [{ type: 'file', name: part.file.filename, content: part.file.file_data }] : [];
}

/** A request for a chat completion, in the terms of a user message. */
export function readRequest(body: unknown) {
  const { model, messages, stream, stream_options } = parseAs(CompletionRequest, body);
  const said = messages.filter(({ role }) => role === 'user' || role === 'assistant');
  const last = said.at(-1);
  if (last?.role !== 'user' || messages.some(({ role }) => role === 'tool')) {
    throw new ParleyError(
      'invalid_message',
      "The messages must end with the user's, and hold no tool results. An agent runs its own tools.",
    );
  }

  // The system prompt is the agent's. What a caller wants of it is the caller's word, and is passed on as that.
  const wishes = messages.flatMap(({ role, content }) =>
    role === 'system' || role === 'developer' ? textOf(content) : [],
  );
  const opening = said.find(({ role }) => role === 'user');
  const turns = said.map((message) => {
    const text = textOf(message.content);
    const isOpening = message === opening && !(message === last && text.startsWith('/'));
    return { role: message.role, content: isOpening ? [...wishes, text].filter(Boolean).join('\n\n') : text };
  });
  return {
    stream: Boolean(stream),
    wantsUsage: Boolean(stream_options?.include_usage),
    opening: textOf(opening?.content ?? []),
    message: {
      agent: model,
      content: turns.at(-1)?.content,
      attachments: last.content.flatMap(attachmentIn),
      prior_messages: turns.slice(0, -1).filter(({ content }) => content),
    },
  };
}
