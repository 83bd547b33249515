import { isObject, tryParse } from '@parley/protocol';
import { CsvError, parse } from 'csv-parse/sync';
import type { ColumnMap } from './map-columns.ts';
import { Unreadable } from './unreadable.ts';

export type OnRow = (line: number, names: string[], values: unknown[]) => void;

const DELIMITERS = [',', ';', '\t', '|'];
const HEADER_WITHIN = 20;

export function readJsonLines(text: string, onRow: OnRow): void {
  for (const [at, line] of text.split('\n').entries()) {
    if (!line.trim()) continue;
    const row = tryParse(line.trim());
    if (!isObject(row)) throw new Unreadable('it is not a JSON object. Write one whole object on each line', at + 1);
    onRow(at + 1, Object.keys(row), Object.values(row));
  }
}

/** Returns warnings. */
export function readCsv(text: string, columns: ColumnMap, onRow: OnRow): string[] {
  const { names, delimiter, above } = findHeader(text, columns);
  const headerLine = above.length + 1;
  const body = text.slice(above.reduce((length, line) => length + line.length + 1, 0));
  const warnings = new Set<string>();
  if (above.some((line) => /[\p{L}\p{N}]/u.test(line) && !/^"?sep=/i.test(line))) {
    warnings.add(`the text above the header on line ${headerLine} was skipped`);
  }
  const unnamed = names.flatMap((name, at) => (name ? [] : [at]));
  const header = names.join('\n');

  let next = headerLine;
  function onRecord(values: string[], { lines }: { lines: number }): null {
    const line = next;
    next = above.length + lines + 1;
    if (!values.some(Boolean)) return null;
    // Exports that were joined end to end repeat their header.
    if (values[0]?.replace('\uFEFF', '') === names[0] && values.join('\n').replace('\uFEFF', '') === header)
      return null;
    if (values.length !== names.length) {
      throw new Unreadable(
        `it has ${values.length} fields and the header has ${names.length}. Give every row the same columns, and put quotes around a value that holds the delimiter`,
        line,
      );
    }
    for (const at of unnamed) if (values[at]) warnings.add(`column ${at + 1} has no name and was not loaded`);
    onRow(line, names, values);
    return null;
  }

  try {
    parse(body, { delimiter, record_delimiter: '\n', trim: true, relax_column_count: true, on_record: onRecord });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new Unreadable(
      'a quote is not closed or is inside a value. Put quotes around the whole value, and double each quote in it',
      next,
    );
  }
  return [...warnings];
}

/** The header is the first line that names an id, split by the delimiter that gives it the most columns. */
function findHeader(text: string, columns: ColumnMap) {
  const lines = text.split('\n', HEADER_WITHIN);
  const declared = /^"?sep=(.)/i.exec(lines[0] ?? '')?.[1];
  let widest = 0;
  for (const [at, line] of lines.entries()) {
    const [best] = (declared ? [declared] : DELIMITERS)
      .map((delimiter) => ({ delimiter, names: splitLine(line, delimiter) }))
      .sort((a, b) => b.names.length - a.names.length);
    const names = best?.names.filter(Boolean) ?? [];
    // A row of data may hold ID too, for Idaho or Indonesia.
    const isData = names.length <= widest || names.some((name) => /^[\d\s./-]{5,}$|@.+\./.test(name));
    if (best && !isData && columns.namesAnId(names)) return { ...best, above: lines.slice(0, at) };
    if (!declared || at > 0) widest = Math.max(widest, names.length);
  }
  throw new Unreadable(
    'no header names an id column. Start the file with a header that has id, or give --column HEADER=id',
    1,
  );
}

function splitLine(line: string, delimiter: string): string[] {
  try {
    return parse(line, { delimiter, trim: true })[0] ?? [];
  } catch {
    return [];
  }
}
