import { z } from 'zod';

const MAX_ID_BYTES = 256;

function boundedId(maxBytes: number) {
  return z
    .string()
    .min(1, 'must not be empty')
    .refine((id) => Buffer.byteLength(id) <= maxBytes, `must be at most ${maxBytes} bytes long`)
    .refine((id) => id.isWellFormed(), 'must be well-formed Unicode');
}

export const Id = boundedId(MAX_ID_BYTES);

/** Has room for a loop id and a suffix. */
export const RequestId = boundedId(MAX_ID_BYTES + 64);

/** Has room for an encoded loop id and a suffix. */
export const CallId = boundedId(3 * MAX_ID_BYTES + 64);

export const COMPLETE_PREFIX = 'COMPLETE_';

/** Loops share their bucket with the `COMPLETE_` keys, so no loop may be named like one. */
export const LoopId = Id.refine((id) => !id.startsWith(COMPLETE_PREFIX), `must not start with ${COMPLETE_PREFIX}`);

export const Timestamp = z.iso.datetime({ offset: true, error: 'must be an RFC 3339 time, like 2026-03-14T10:00:00Z' });

export const Count = z.int().nonnegative();

export const JsonObject = z.record(z.string(), z.unknown());

/** Go writers spell an unset field as `null` or `""`. Both read as absent. */
export function optional<Schema extends z.ZodType>(schema: Schema) {
  return z.preprocess((value) => (value === null || value === '' ? undefined : value), schema.optional()).optional();
}

/** Free text, where absent reads as empty. */
export const Text = z
  .string()
  .nullish()
  .transform((text) => text ?? '');
