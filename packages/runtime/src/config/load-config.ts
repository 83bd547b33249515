import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { isObject, ParleyError, plainWords, reasonOf } from '@parley/protocol';
import { type Document, isNode, LineCounter, parseDocument } from 'yaml';
import type { z } from 'zod';
import { describeMistake } from './config-error.ts';
import { type MeshConfig, meshSections } from './mesh-config.ts';
import { readText } from './read-text.ts';
import { section } from './settings.ts';

export const DEFAULT_CONFIG_FILE = 'parley.yaml';
export const DEFAULT_DATA_DIR = '.parley';

export type Config = MeshConfig & Record<string, unknown>;

interface Sources {
  file?: string;
  dataDir?: string;
  /** The sections of the services. */
  sections: Record<string, z.ZodType>;
}

/** Reads and checks the whole configuration. Every mistake is reported with its file, line, key and fix. */
export function loadConfig({ file: named, dataDir = DEFAULT_DATA_DIR, sections }: Sources): Config {
  const file = named ?? (existsSync(DEFAULT_CONFIG_FILE) ? DEFAULT_CONFIG_FILE : undefined);
  const { value, placeOf } = file ? readYaml(file) : { value: {}, placeOf: () => undefined };

  const parsed = section({ ...meshSections, ...sections }).safeParse(value, { error: plainWords });
  if (parsed.success) return { ...(parsed.data as Config), file, dataDir: resolve(dataDir) };
  const mistakes = parsed.error.issues.map(({ path, message }) =>
    describeMistake(placeOf(path), path.join('.'), message),
  );
  throw new ParleyError('invalid_config', mistakes.join('\n'));
}

/** JSON is YAML too, so this reads both. */
function readYaml(file: string) {
  const lineCounter = new LineCounter();
  const text = readText(file);
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true });
  const at = (offset: number) => `${file}:${lineCounter.linePos(offset).line}`;

  const pasted = text.search(/^ *([\w-]+:)?\u00A0/m);
  if (pasted >= 0) {
    throw new ParleyError(
      'invalid_config',
      `${at(pasted)}: has a no-break space, as pasted text can. Type a plain one.`,
    );
  }
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const problem = fault.code === 'MULTIPLE_DOCS' ? 'it holds more than one document' : fault.message;
    throw new ParleyError('invalid_config', `${at(fault.pos[0])}: not valid YAML or JSON (${problem}). Fix that line.`);
  }
  const value = contentOf(document, file) ?? {};
  if (!isObject(value)) {
    throw new ParleyError(
      'invalid_config',
      `${file}: must hold sections like "http:". Run parley init for an example.`,
    );
  }
  return {
    value,
    placeOf(path: PropertyKey[]) {
      const node = path.map((_, cut) => document.getIn(path.slice(0, path.length - cut), true)).find(isNode);
      return node?.range ? at(node.range[0]) : file;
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
