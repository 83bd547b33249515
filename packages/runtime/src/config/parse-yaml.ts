import { isObject, ParleyError, plainWords, reasonOf } from '@parley/protocol';
import { type Document, isNode, LineCounter, parseDocument } from 'yaml';
import type { z } from 'zod';
import { describeMistake } from './config-error.ts';

/** Reads the text of a file of settings. JSON is YAML too, so this reads both. `example` says what belongs in it. */
export function parseYaml(file: string, text: string, example: string) {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true });
  const at = (offset: number) => `${file}:${lineCounter.linePos(offset).line}`;
  const refuse = (problem: string) => new ParleyError('invalid_config', problem);

  const pasted = text.search(/^ *([\w-]+:)?\u00A0/m);
  if (pasted >= 0) throw refuse(`${at(pasted)}: has a no-break space, as pasted text can. Type a plain one.`);
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const problem = fault.code === 'MULTIPLE_DOCS' ? 'it holds more than one document' : fault.message;
    throw refuse(`${at(fault.pos[0])}: not valid YAML or JSON (${problem}). Fix that line.`);
  }
  const value = contentOf(document, file) ?? {};
  if (!isObject(value)) throw refuse(`${file}: must hold ${example}.`);

  /** The file and line of a key, or of the nearest one above it that is written. */
  function placeOf(path: PropertyKey[]): string {
    const node = path.map((_, cut) => document.getIn(path.slice(0, path.length - cut), true)).find(isNode);
    return node?.range ? at(node.range[0]) : file;
  }

  return {
    value,
    document,
    placeOf,
    /** Every mistake is reported with its file, line, key and fix. */
    read<T>(schema: z.ZodType<T>): T {
      const parsed = schema.safeParse(value, { error: plainWords });
      if (parsed.success) return parsed.data;
      const mistakes = parsed.error.issues.map(({ path, message }) =>
        describeMistake(placeOf(path), path.join('.'), message),
      );
      throw refuse(mistakes.join('\n'));
    },
  };
}

function contentOf(document: Document, file: string): unknown {
  try {
    return document.toJS();
  } catch (error) {
    throw new ParleyError(
      'invalid_config',
      `${file}: not valid YAML (${reasonOf(error)}). Quote values that start with *.`,
    );
  }
}
