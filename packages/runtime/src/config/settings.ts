import { Classification, DAY_MS, isObject, MAX_TIMER_MS } from '@parley/protocol';
import { z } from 'zod';

export const fold = (key: string) => key.toLowerCase().replace(/[\s_-]/g, '');

/** For a refinement: reports a mistake at a key, or at a path of keys, of what is being checked. */
export const refuser = (context: z.core.$RefinementCtx) => (at: PropertyKey | PropertyKey[], message: string) =>
  context.addIssue({ code: 'custom', path: [at].flat(), message });

/**
 * A group of settings. A key may be written in any letter case, a key left empty takes its default, and a key that is
 * not known is refused.
 */
export function section<Shape extends z.ZodRawShape>(shape: Shape) {
  const known = Object.keys(shape);
  const spellings = new Map(known.map((key) => [fold(key), key]));

  return z.preprocess((value, context) => {
    if (!isObject(value)) return value ?? {};
    const settings: Record<string, unknown> = {};
    for (const [written, setting] of Object.entries(value)) {
      const key = spellings.get(fold(written));
      const refuse = (message: string) => context.addIssue({ code: 'custom', path: [written], message });
      if (!key) refuse(`is not a setting. ${suggest(written, known)}`);
      else if (key in settings) refuse(`repeats ${key}. Keep one of them`);
      else if (setting !== null) settings[key] = setting;
      else if (neverBlank.has(shape[key] ?? {})) refuse('is empty. Give it a value, or remove it for the default');
    }
    return settings;
  }, z.object(shape));
}

const neverBlank = new WeakSet<object>();

/** For a setting whose default would be a harmful guess at what an empty value meant. */
export function explicit<Schema extends z.ZodType>(schema: Schema): Schema {
  neverBlank.add(schema);
  return schema;
}

/** A section that may be left out, in which case every setting in it takes its default. */
export function defaulted<Schema extends z.ZodType>(schema: Schema) {
  return schema.prefault({} as never);
}

export function suggest(written: string, known: string[]): string {
  const [nearest] = known.filter((key) => isTypoOf(fold(written), fold(key)));
  return nearest ? `Did you mean ${nearest}?` : `Use one of: ${known.join(', ')}`;
}

/** True when the two differ only in a stretch of at most two letters, or one starts the other. */
function isTypoOf(a: string, b: string): boolean {
  let head = 0;
  let tail = 0;
  const shorter = Math.min(a.length, b.length);
  while (head < shorter && a[head] === b[head]) head++;
  while (head + tail < shorter && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return head + tail >= 2 && (head === shorter || Math.max(a.length, b.length) - head - tail <= 2);
}

/** YAML reads `id: 42` as a number, but its writer meant text. */
export const text = z.preprocess(
  (value) => (typeof value === 'number' ? String(value) : value),
  z.string().trim().min(1, 'must not be empty'),
);

const FLAGS: Record<string, boolean> = { true: true, yes: true, on: true, false: false, no: false, off: false };

export const flag = z.preprocess(
  (value) => (typeof value === 'string' ? (FLAGS[value.trim().toLowerCase()] ?? value) : value),
  z.boolean(),
);

/** A number, quoted or not. */
export function numeric<Schema extends z.ZodType<number>>(schema: Schema) {
  return z.preprocess(
    (value) => (typeof value === 'string' && /^\s*-?\d+(\.\d+)?\s*$/.test(value) ? Number(value) : value),
    schema,
  );
}

export const count = numeric(z.int().positive());

/** 0 picks a free port. */
export const port = numeric(z.int().min(0).max(65535));

export function choice<const Values extends [string, ...string[]]>(...values: Values) {
  return z.preprocess((value) => (typeof value === 'string' ? value.trim().toLowerCase() : value), z.enum(values));
}

export const classification = choice(...(Classification.options as [Classification, ...Classification[]]));

/** A single value reads as a list of one. */
export function list<Item extends z.ZodType>(item: Item) {
  return z.preprocess((value) => (Array.isArray(value) || value === undefined ? value : [value]), z.array(item));
}

/** Things with names of the user's choosing. A `Map`, so that a name like `constructor` is only a name. */
export function named<Item extends z.ZodType>(item: Item) {
  // After any mistake there is no map, so the checks that expect one must not run.
  const stopChecks = ({ issues }: z.core.ParsePayload) => {
    for (const issue of issues) Object.assign(issue, { continue: false });
  };
  return z
    .record(z.string(), item)
    .check(stopChecks)
    .transform((items) => new Map(Object.entries(items)));
}

const UNITS: Record<string, number> = { ms: 1, s: 1e3, m: 6e4, h: 36e5, d: DAY_MS };
const DURATION_PART = /(\d+(?:\.\d+)?)(ms|s|m|h|d)/g;

/** Milliseconds in a duration like `30s` or `1h30m`, or `undefined` if it is not one. */
export function parseDuration(written: string): number | undefined {
  const compact = written.toLowerCase().replace(/\s/g, '');
  if (compact.replace(DURATION_PART, '') !== '') return undefined;
  const parts = [...compact.matchAll(DURATION_PART)];
  return (
    Math.round(parts.reduce((sum, [, amount, unit]) => sum + Number(amount) * (UNITS[unit ?? ''] ?? 0), 0)) || undefined
  );
}

/** Written with a unit, read as milliseconds. */
export const longDuration = z
  .unknown()
  .meta({ title: 'duration', type: 'string' })
  .transform((value, context) => {
    const milliseconds = typeof value === 'string' ? parseDuration(value) : undefined;
    if (milliseconds) return milliseconds;
    context.addIssue({
      code: 'custom',
      message: 'must be a duration above zero with a unit, like 500ms, 30s, 5m or 2h',
    });
    return z.NEVER;
  });

/** A duration that a timer can hold: Node fires a longer one at once. */
export const duration = longDuration.refine((ms) => ms <= MAX_TIMER_MS, 'must be at most 24d');

export function url(protocols: string[], example: string) {
  return text
    .refine((value) => URL.canParse(value) && protocols.includes(new URL(value).protocol.slice(0, -1)), {
      error: `must be a URL like ${example}`,
      abort: true,
    })
    .refine((value) => !new URL(value).username && !new URL(value).password, {
      error: 'must not hold a user or password. Name an environment variable or a file for the secret instead',
    });
}

/** SLIM's SDK trims each part of a name, so names are compared trimmed. */
const partsOf = (name: string) => name.split('/').map((part) => part.trim());

export const slimName = text
  .refine(
    (name) => partsOf(name).length === 3 && partsOf(name).every(Boolean),
    'must be a SLIM name of three parts, like acme/sales/agent',
  )
  .transform((name) => partsOf(name).join('/'));

/** Catches the secret itself pasted where its variable's name belongs, without repeating it. */
export const variableName = text.refine(
  (name) => /^[A-Za-z_][A-Za-z0-9_]*$/.test(name),
  'must be the name of an environment variable, like MY_SECRET, and not the secret itself',
);

/** A SemStreams setting that names something whose name is fixed here. Its default is accepted. */
export function fixedName(name: string) {
  return z.literal(name, { error: `can only be ${name}, because that name is fixed. Remove the setting` }).optional();
}

/** What every service's section takes. */
export const consumerSettings = {
  /** Added to the names of the service's consumers, which then read every message on their own. */
  consumer_name_suffix: z
    .string()
    .regex(/^[\w-]*$/, 'may hold only letters, digits, _ and -')
    .optional(),
  delete_consumer_on_stop: flag.default(false),
};
