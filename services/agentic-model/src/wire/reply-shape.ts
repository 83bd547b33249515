import { z } from 'zod';

const piece = z.string().nullish();
const tokens = z.int().nonnegative().nullish().catch(undefined);

const CallPart = z.looseObject({
  index: z.int().nullish(),
  id: z.union([z.string(), z.number().transform(String)]).nullish(),
  function: z.object({ name: piece, arguments: z.unknown().optional() }).nullish(),
});
export type CallPart = z.infer<typeof CallPart>;

/** Only the text of a list of parts is the answer. */
const TextParts = z
  .array(z.object({ type: piece, text: piece }))
  .transform((parts) => parts.map(({ type, text }) => (type === 'text' && text) || '').join(''));

const Part = z.looseObject({
  content: z.union([z.string(), TextParts]).nullish(),
  refusal: piece,
  reasoning_content: piece,
  reasoning: piece.catch(undefined),
  tool_calls: z.array(CallPart).nullish(),
});
export type Part = z.infer<typeof Part>;

const Choice = z.object({
  index: z.int().nullish(),
  message: Part.nullish(),
  delta: Part.nullish(),
  finish_reason: piece,
  error: z.unknown().optional(),
});

/** A whole completion and one chunk of a stream differ only in `message` and `delta`. Any of it can be missing. */
export const Reply = z.object({
  choices: z.array(Choice).nullish(),
  usage: z.object({ prompt_tokens: tokens, completion_tokens: tokens, total_tokens: tokens }).nullish(),
  error: z.unknown().optional(),
});
export type Reply = z.infer<typeof Reply>;
