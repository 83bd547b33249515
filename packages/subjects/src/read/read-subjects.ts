import { ParleyError } from '@parley/protocol';
import type { Subject } from '../subject.ts';
import { ColumnMap } from './map-columns.ts';
import type { DateOrder, EitherOrder } from './read-date.ts';
import { readExport } from './read-export.ts';
import { readPerson } from './read-person.ts';
import { type OnRow, readCsv, readJsonLines } from './read-rows.ts';
import { atLine, Unreadable } from './unreadable.ts';

export interface ReadOptions {
  /** Header to field, `identifier.SYSTEM` or `ignore`. It overrides the synonyms. */
  columns?: Record<string, string>;
  /** How to read 03/04/1990. By default, the other dates in the file must settle it. */
  dateOrder?: DateOrder;
}

const FORMATTED_NUMBER = /^(\d+\.0+|\d{1,3}([,. ]\d{3})+)$/;

type Unsettled = EitherOrder & { line: number; subject: Subject };

/** Reads a CSV or JSON Lines file of up to 256 MiB, whole or not at all. Throws `invalid_config` naming the line. */
export function readSubjects(path: string, options: ReadOptions = {}): { subjects: Subject[]; warnings: string[] } {
  try {
    const { subjects, warnings } = readAll(readExport(path), options);
    return { subjects, warnings: warnings.map((warning) => `${path}: ${warning}.`) };
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    const where = error.line ? `${path} line ${error.line}` : path;
    throw new ParleyError('invalid_config', `${where} cannot be read: ${error.message}.`);
  }
}

function readAll(text: string, options: ReadOptions) {
  if (!text.trim()) throw new Unreadable('it is empty. Check that it is the right file');
  if (/^\s*\[\s*[{\]]/.test(text)) {
    throw new Unreadable("it is a JSON array. Write one object on each line, as jq -c '.[]' does", 1);
  }
  const columns = new ColumnMap(options.columns);
  const subjects: Subject[] = [];
  const dates: Unsettled[] = [];
  const lineOf = new Map<string, number>();

  const onRow: OnRow = (line, names, values) => {
    const { person, unsettled } = atLine(line, () => readPerson(columns.targetsOf(names), values));
    const { id } = person;
    if (!id) throw new Unreadable('it has no id. Give every subject one, or give --column HEADER=id', line);
    if (lineOf.has(id)) {
      throw new Unreadable(`it repeats the id of line ${lineOf.get(id)}. Keep one row for each subject`, line);
    }
    if (/^(grand |sub)?totals?:?$/i.test(id) && !person.family_name) {
      throw new Unreadable('it is a row of totals. Remove it', line);
    }
    lineOf.set(id, line);
    const subject = { id, ...person };
    subjects.push(subject);
    if (unsettled) dates.push({ ...unsettled, line, subject });
  };

  const warnings: string[] = [];
  if (/^\s*(?:(?:#|\/\/|```).*\n)?\{/.test(text)) readJsonLines(text, onRow);
  else warnings.push(...readCsv(text, columns, onRow));
  settleDates(dates, options.dateOrder);

  const unreal = subjects.filter(({ birth_date }) => birth_date && !birth_date.includes('-'));
  if (unreal[0]) {
    warnings.push(
      `birth dates that are no real date were kept as digits: ${unreal.length}, the first on line ${lineOf.get(unreal[0].id)}`,
    );
  }
  const formatted = subjects.find(({ id, identifiers = {} }) =>
    [id, ...Object.values(identifiers)].some((value) => FORMATTED_NUMBER.test(value)),
  );
  if (formatted) {
    warnings.push(
      `line ${lineOf.get(formatted.id)} has an id or identifier formatted as a number, like 1,234 or 12.0. It matches only as written, so export the column as text if partners write it otherwise`,
    );
  }
  if (!subjects.length) warnings.push('it has a header and no subjects');
  return { subjects, warnings: [...warnings, ...columns.warnings()] };
}

function settleDates(dates: Unsettled[], chosen: DateOrder | undefined): void {
  const telling = dates.find(({ dmy, mdy }) => !dmy || !mdy);
  const order = chosen ?? (telling && (telling.dmy ? 'dmy' : 'mdy'));
  for (const date of dates) {
    if (!order) {
      throw new Unreadable(
        'birth_date could have the day or the month first, and no date in the file settles it. Set --date-order to dmy or mdy',
        date.line,
      );
    }
    date.subject.birth_date = date[order];
    if (date[order]) continue;
    const source = chosen ? 'the date order is' : `line ${telling?.line} has`;
    throw new Unreadable(
      `birth_date does not fit the order ${order}, which ${source}. Write every date in one order, or as YYYY-MM-DD`,
      date.line,
    );
  }
}
