import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { encodingOf, plainText, whyUnreadable } from '@parley/protocol';
import { Unreadable } from './unreadable.ts';

const MAX_MIB = 256;
const NOT_TEXT = 'it is not UTF-8 or UTF-16 text. Save it as UTF-8 (in Excel, as "CSV UTF-8")';

/** The text of an exported file, without a byte-order mark and with every line ending in `\n`. */
export function readExport(path: string): string {
  const bytes = readBytes(path);
  if (bytes.toString('latin1', 0, 4) === 'PK\x03\x04') {
    throw new Unreadable('it is a workbook or an archive. Save the sheet as "CSV UTF-8"');
  }
  const text = decode(bytes);
  if (text.includes('\0')) throw new Unreadable(NOT_TEXT, text.slice(0, text.indexOf('\0')).split('\n').length);
  return plainText(text);
}

function readBytes(path: string): Buffer {
  try {
    if (statSync(path).size <= MAX_MIB * 2 ** 20) return readFileSync(path);
  } catch (error) {
    throw new Unreadable(whyUnreadable(error));
  }
  throw new Unreadable(`it is larger than ${MAX_MIB} MiB. Split it, or leave out the columns that are not loaded`);
}

function decode(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-8') {
    if (isUtf8(bytes)) return bytes.toString('utf8');
    throw new Unreadable(NOT_TEXT, firstBadLine(bytes));
  }
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Unreadable(NOT_TEXT);
  }
}

function firstBadLine(bytes: Buffer): number {
  const ending = bytes.includes('\n') ? '\n' : '\r';
  let start = 0;
  for (let line = 1; ; line++) {
    const end = bytes.indexOf(ending, start);
    if (end < 0 || !isUtf8(bytes.subarray(start, end))) return line;
    start = end + 1;
  }
}
