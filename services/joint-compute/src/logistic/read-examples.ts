import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { decodeText, ParleyError, plainText, reasonOf } from '@parley/protocol';
import { setting } from '@parley/runtime';
import { parse } from 'csv-parse/sync';
import type { Regression } from '../settings.ts';

const MAX_BYTES = 64 * 2 ** 20;
const LABELS: Record<string, number> = { 1: 1, true: 1, yes: 1, y: 1, 0: 0, false: 0, no: 0, n: 0 };

/** `x` is 1, and then each feature from -1 to 1, in the order of their names. */
export interface Example {
  x: number[];
  y: number;
}

/** Its errors name a line and a column, and quote no value. */
export function readExamples(path: string, { label, features }: Pick<Regression, 'label' | 'features'>): Example[] {
  const refuse = (line: number | undefined, problem: string) =>
    new ParleyError('invalid_config', `${basename(path)}${line ? `:${line}` : ''}: ${problem}.`);
  const { rows, delimiter } = rowsIn(path, refuse);
  const [header, ...body] = rows;
  function columnOf(name: string): number {
    const [at, again] = (header?.values ?? []).flatMap((each, index) =>
      setting.fold(each) === setting.fold(name) ? index : [],
    );
    if (at !== undefined && again === undefined) return at;
    throw refuse(header?.line, `the header must name the column ${name} once`);
  }
  const columns = [...features]
    .map(([name, span]) => ({ name, span, at: columnOf(name) }))
    .sort((a, b) => (setting.fold(a.name) < setting.fold(b.name) ? -1 : 1));
  const labelAt = columnOf(label);
  if (!body.length) throw refuse(undefined, 'it has no rows below its header');

  return body.map(({ line, values }) => {
    if (values.length !== header?.values.length)
      throw refuse(line, `it has ${values.length} fields, and the header has ${header?.values.length}`);
    const x = columns.map(({ name, span: [low, high], at }) => {
      const value = numberIn(values[at] ?? '', delimiter);
      if (value === undefined)
        throw refuse(line, `${name} must be a number like 1234.5, with nothing between the thousands`);
      return Math.max(-1, Math.min(1, (2 * (value - low)) / (high - low) - 1));
    });
    const written = (values[labelAt] ?? '').toLowerCase().replace(/[.,]0+$/, '');
    if (!Object.hasOwn(LABELS, written)) throw refuse(line, `${label} must be 1 or 0, true or false, or yes or no`);
    return { x: [1, ...x], y: LABELS[written] ?? 0 };
  });
}

/** Where fields end in `;`, a comma is the decimal mark. Elsewhere `1,234` could be either, and is refused. */
function numberIn(written: string, delimiter: string): number | undefined {
  const isDecimal = delimiter === ';' || !/^-?[1-9]\d{0,2},\d{3}$/.test(written);
  const text = (isDecimal ? written.replace(',', '.') : written).replace('\u2212', '-');
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : undefined;
}

function rowsIn(path: string, refuse: (line: number | undefined, problem: string) => Error) {
  let text: string | undefined;
  try {
    if (statSync(path).size > MAX_BYTES) throw new Error('it is larger than 64 MiB');
    text = decodeText(readFileSync(path));
  } catch (error) {
    throw refuse(undefined, `it cannot be read (${reasonOf(error)})`);
  }
  if (text === undefined || text.includes('\0'))
    throw refuse(undefined, 'it is not UTF-8 or UTF-16 text. Save it as UTF-8');
  text = plainText(text).replace(/^"?sep=.*/i, '');
  const [first = ''] = text.trimStart().split('\n', 1);
  const [delimiter = ','] = [',', ';', '\t', '|'].sort((a, b) => first.split(b).length - first.split(a).length);

  const rows: { line: number; values: string[] }[] = [];
  const on_record = (values: string[], { lines: line }: { lines: number }) =>
    void (values.some(Boolean) && rows.push({ line, values }));
  try {
    parse(text, { delimiter, record_delimiter: '\n', trim: true, relax_column_count: true, on_record });
  } catch {
    throw refuse((rows.at(-1)?.line ?? 0) + 1, 'a quote is not closed, or is inside a value');
  }
  return { rows, delimiter };
}
