import { z } from 'zod';
import { ParleyError } from './errors.ts';

const MAX_DEPTH = 64;
/** zod makes an issue for every bad value, at about a thousand times the bytes that it came in. */
const MAX_VALUES = 10_000;
const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Parses JSON from outside. Its errors quote none of the input, so they are safe to log. */
export function parseJson(body: Uint8Array | string, maxValues = MAX_VALUES): unknown {
  let value: unknown;
  try {
    value = JSON.parse(typeof body === 'string' ? body : utf8.decode(body));
  } catch {
    throw new ParleyError('invalid_json', 'The message is not valid JSON. Send one JSON object, encoded as UTF-8.');
  }
  const values = countValues(value, MAX_DEPTH);
  if (values === TOO_DEEP) {
    throw new ParleyError('message_too_deep', `The message is nested more than ${MAX_DEPTH} levels deep. Flatten it.`);
  }
  if (values > maxValues) {
    throw new ParleyError(
      'message_too_large',
      `The message holds ${values} values and the limit is ${maxValues}. Send less.`,
    );
  }
  return value;
}

/** Parses JSON that a service wrote, which may hold a whole conversation. */
export const parseBusJson = (body: Uint8Array) => parseJson(body, 1_000_000);

const TOO_DEEP = Number.POSITIVE_INFINITY;

export const isDeeperThan = (value: unknown, levels: number) => countValues(value, levels) === TOO_DEEP;

function countValues(value: unknown, levels: number): number {
  if (typeof value !== 'object' || value === null) return 1;
  if (levels === 0) return TOO_DEEP;
  let count = 1;
  for (const child of Array.isArray(value) ? value : Object.values(value)) count += countValues(child, levels - 1);
  return count;
}

/** The value of a JSON text, unchecked and with no limits, or `undefined` if it is not JSON. */
export function tryParse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `String` for a value from outside. That one throws for an object such as `{"toString": 1}`. */
export const asText = (value: unknown) => (typeof value === 'object' ? JSON.stringify(value) : String(value));

/** Checks a value from outside, and names the first few fields that are wrong. */
export function parseAs<T>(schema: z.ZodType<T>, value: unknown): T {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const issues = schema.safeParse(value, { error: plainWords }).error?.issues ?? [];
  const faults = issues.slice(0, 3).map(({ path, message }) => `${path.join('.').slice(0, 80) || 'it'} ${message}`);
  throw new ParleyError('invalid_message', `The message is not valid: ${faults.join('; ')}. Fix it and send it again.`);
}

/** The fields of a refused payload that are valid on their own, which may be enough to tell its sender. */
export function validFields<Shape extends z.ZodRawShape>(schema: z.ZodObject<Shape>, value: unknown) {
  const fields = Object.entries(schema.shape).flatMap(([key, field]) => {
    const given = isObject(value) ? value[key] : undefined;
    if (countValues(given, MAX_DEPTH) > MAX_VALUES) return [];
    const parsed = z.safeParse(field, given);
    return parsed.success && parsed.data !== undefined ? [[key, parsed.data]] : [];
  });
  return Object.fromEntries(fields) as Partial<z.infer<z.ZodObject<Shape>>>;
}

/** Words a zod issue as the rest of a sentence that starts with the field's name. */
export const plainWords: z.core.$ZodErrorMap = (issue) => {
  if (issue.input === undefined) return 'is missing';
  if (issue.code === 'invalid_type') return `must be ${KINDS[issue.expected] ?? issue.expected}`;
  if (issue.code === 'invalid_value') return `must be one of ${issue.values.join(', ')}`;
  if (issue.code === 'too_small') return `must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`;
  if (issue.code === 'too_big') return `must be at most ${issue.maximum}`;
  return 'is not in a form that is understood';
};

const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  record: 'an object',
};

export function refuseLarger(bytes: number, limit: number): void {
  if (bytes <= limit) return;
  throw new ParleyError('message_too_large', `The message is ${bytes} bytes and the limit is ${limit}. Send less.`);
}
