import { asText, decodeText, isObject, ParleyError, parseJson, plainWords, reasonOf } from '@parley/protocol';
import type { z } from 'zod';
import type { Json } from '../directory-api.ts';
import { OASF } from './schemas.ts';
import { isFromSemStreams, SemStreamsRecord, toOasf } from './semstreams.ts';

const MAX_VALUES = 100_000;
/** Protocol Buffers stop at 100 levels, and take three for each of JSON's. */
const MAX_DEPTH = 30;

export class InvalidRecord extends ParleyError {
  readonly field: string | undefined;

  constructor(path: PropertyKey[], problem: string) {
    const field = path.map(String).join('.').slice(0, 200).toWellFormed() || undefined;
    super('invalid_record', `The record is not valid: ${field ?? 'it'} ${problem}. Correct it, and put it again.`);
    this.field = field;
  }
}

/** How a record in SemStreams' shape is made OASF, for a directory that takes nothing else. */
interface Conversion {
  author: string;
  fallbackSkill: string;
}

/** The record in a value of `OASF_RECORDS`. One that is valid OASF comes back as it is. */
export function readRecord(bytes: Uint8Array, conversion?: Conversion): Json {
  const record = jsonIn(bytes);
  refuseUnsendable(record, []);
  if (!isFromSemStreams(record)) return asOasf(record);
  const read = checked(SemStreamsRecord, record);
  return conversion ? asOasf(toOasf(read, conversion.author, conversion.fallbackSkill)) : record;
}

function jsonIn(bytes: Uint8Array): Json {
  let value: unknown;
  try {
    value = parseJson(decodeText(bytes) ?? '', MAX_VALUES);
  } catch (error) {
    const isJson = error instanceof ParleyError && error.code !== 'invalid_json';
    throw new InvalidRecord(
      [],
      isJson ? `is too large or too deep (${reasonOf(error)})` : 'is not JSON in UTF-8 or UTF-16',
    );
  }
  if (isObject(value)) return value;
  throw new InvalidRecord([], 'must be one JSON object');
}

function asOasf(record: Json): Json {
  const schema = OASF.get(asText(record.schema_version).match(/^(\d+\.\d+)\.\d+$/)?.[1] ?? '');
  if (!schema) throw new InvalidRecord(['schema_version'], 'must be 0.7.0, 0.8.0, 1.0.0 or 1.1.0');
  checked(schema, record);
  return record;
}

function checked<T>(schema: z.ZodType<T>, record: Json): T {
  const parsed = schema.safeParse(record, { error: plainWords });
  if (parsed.success) return parsed.data;
  // A misspelled field is both missing and unknown, and the second says more.
  const { issues } = parsed.error;
  const unknown = issues.find((issue) => issue.code === 'unrecognized_keys');
  if (unknown)
    throw new InvalidRecord([...unknown.path, ...unknown.keys.slice(0, 1)], 'is not a field of this version of OASF');
  throw new InvalidRecord(issues[0]?.path ?? [], issues[0]?.message ?? '');
}

/** JSON can say these, but they would reach the directory as something else, with another CID. */
function refuseUnsendable(value: unknown, path: string[]): void {
  const key = path.at(-1) ?? '';
  if (path.length > MAX_DEPTH) throw new InvalidRecord(path, `is more than ${MAX_DEPTH} levels deep`);
  if (key === '__proto__') throw new InvalidRecord(path, 'cannot be a key');
  if (!key.isWellFormed() || (typeof value === 'string' && !value.isWellFormed()))
    throw new InvalidRecord(path, 'must be well-formed Unicode');
  if (typeof value === 'number' && !Number.isFinite(value)) throw new InvalidRecord(path, 'is too large a number');
  if (typeof value !== 'object' || value === null) return;
  for (const [name, inner] of Object.entries(value)) refuseUnsendable(inner, [...path, name]);
}
