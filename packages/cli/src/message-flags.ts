import { text as readAll } from 'node:stream/consumers';
import { Classification, type FieldNames, isObject, ParleyError, parseJson, reasonOf } from '@parley/protocol';
import { readText } from '@parley/runtime';
import { type Command, Option } from 'commander';

/** The arguments that describe a message to or from a partner. */
export function aboutMessage(command: Command): Command {
  return command
    .argument('<partner>')
    .argument('<operation>')
    .argument('[data]', 'a JSON object, @FILE, or - to read standard input', '{}')
    .option('--purpose <purpose>', "default: the partner's file's, or else the contract's first")
    .addOption(new Option('--classification <level>', 'of the data').choices(Classification.options).default('public'))
    .option('--json', 'print JSON');
}

async function textOf(given: string): Promise<string> {
  if (given === '-') return readAll(process.stdin);
  return given.startsWith('@') ? readText(given.slice(1)) : given;
}

/** Reads a JSON object from an argument that is one, or is `@FILE`, or `-` for standard input. */
export async function readData(given: string): Promise<Record<string, unknown>> {
  const text = await textOf(given);
  try {
    const data = parseJson(text);
    if (isObject(data)) return data;
  } catch (error) {
    throw new ParleyError('invalid_config', reasonOf(error));
  }
  throw new ParleyError('invalid_config', `The data must be a JSON object, like '{"order": "A-17"}'.`);
}

/** A line for each thing that the sharing rules did. */
export function describeFields({ shared, ...changed }: FieldNames = {}): string[] {
  return Object.entries(changed).map(([how, names]) => `  ${`${how}:`.padEnd(14)} ${names.join(', ')}`);
}
