import { createRequire } from 'node:module';
import { asText, reasonOf } from '@parley/protocol';
import type { ValidateFunction } from 'ajv';
import { LRUCache } from 'lru-cache';

type Schema = Record<string, unknown>;

// Loaded on first use: most commands never check a tool's arguments.
const require = createRequire(import.meta.url);
const validators = new LRUCache<string, ValidateFunction>({ max: 1000 });

function validatorFor(schema: Schema): ValidateFunction {
  const key = JSON.stringify(schema);
  const known = validators.get(key);
  if (known) return known;

  const { $schema, $async, ...rest } = schema;
  const isOlder = /draft-0\d/.test(asText($schema));
  const { default: Ajv }: { default: typeof import('ajv').Ajv } = require(isOlder ? 'ajv' : 'ajv/dist/2020.js');
  // An instance of its own, so that two tools' `$id`s cannot clash. It fetches no `$ref`.
  const options = { strict: false, allErrors: true, meta: false, validateSchema: false, validateFormats: false };
  const validator = new Ajv({ ...options, logger: false, unicodeRegExp: false }).compile(rest);
  validators.set(key, validator);
  return validator;
}

/** What is wrong with a tool's JSON Schema, if anything. */
export function checkSchema(schema: Schema): string | undefined {
  try {
    validatorFor(schema);
    return undefined;
  } catch (error) {
    return reasonOf(error);
  }
}

/** What is wrong with a call's arguments, if anything, in words that a model can act on. */
export function checkArguments(schema: Schema, given: Record<string, unknown>): string | undefined {
  const fault = checkSchema(schema);
  if (fault) return `they cannot be checked, because the tool's schema is not valid (${fault})`;
  const validate = validatorFor(schema);
  if (validate(given)) return undefined;
  const faults = (validate.errors ?? []).slice(0, 5).map(({ instancePath, message, params }) => {
    const detail = params.additionalProperty ?? params.allowedValues?.join(', ');
    return `${instancePath.slice(1) || 'arguments'} ${message}${detail ? ` (${detail})` : ''}`;
  });
  return faults.join('; ');
}
