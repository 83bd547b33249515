import { z } from 'zod';
import { Count, Timestamp } from './fields.ts';

/** A message that could not be handled, whole, with the reason. */
export const DeadLetter = z.object({
  service: z.string(),
  subject: z.string(),
  /** Where the original is stored. Both are absent for a message that arrived from outside NATS. */
  stream: z.string().optional(),
  sequence: Count.optional(),
  code: z.string(),
  reason: z.string(),
  body_base64: z.string(),
  received_at: Timestamp,
});
export type DeadLetter = z.infer<typeof DeadLetter>;
