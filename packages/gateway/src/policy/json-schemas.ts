import { createRequire } from 'node:module';
import { reasonOf } from '@parley/protocol';
import type { ValidateFunction } from 'ajv';
import type { ContractFile } from './contract-file.ts';

type Schema = Record<string, unknown>;

// Loaded on first use: most commands check no contract.
const require = createRequire(import.meta.url);
const validators = new WeakMap<Schema, ValidateFunction>();

/** Unlike a tool's schema, a contract's is held to the letter: formats count, and an unknown keyword is a mistake. */
function validatorFor(schema: Schema): ValidateFunction {
  const known = validators.get(schema);
  if (known) return known;
  const { default: Ajv }: { default: typeof import('ajv').Ajv } = require('ajv/dist/2020.js');
  const { $schema, $async, ...rest } = schema;
  const ajv = new Ajv({ meta: false, validateSchema: false, ownProperties: true, strictTypes: false, logger: false });
  const validator = require('ajv-formats')(ajv).compile(rest);
  validators.set(schema, validator);
  return validator;
}

function faultInSchema(schema: Schema): string | undefined {
  try {
    validatorFor(schema);
    return undefined;
  } catch (error) {
    return reasonOf(error);
  }
}

/** The operations' schemas that cannot be used, each with its path and what is wrong. */
export function faultySchemas({ operations }: ContractFile): [path: string[], problem: string][] {
  return [...operations.values()].flatMap((operation) =>
    (['request', 'response'] as const).flatMap((part): [string[], string][] => {
      const fault = faultInSchema(operation[part]);
      return fault ? [[['operations', operation.name, part], `is not a valid JSON Schema 2020-12 (${fault})`]] : [];
    }),
  );
}

/** The first way in which the data fails the schema. It names fields and quotes no value. */
export function faultInData(schema: Schema, data: unknown): string | undefined {
  const validate = validatorFor(schema);
  try {
    if (validate(data)) return undefined;
  } catch {
    // Ajv compares objects by their own `valueOf` and `toString`.
    return 'it has a key named valueOf or toString, which cannot be compared';
  }
  const [fault] = validate.errors ?? [];
  const extra = fault?.params.additionalProperty;
  return fault && `${fault.instancePath.slice(1) || 'it'} ${fault.message}${extra ? ` (${extra})` : ''}`.slice(0, 300);
}
