import { readFileSync } from 'node:fs';
import { ParleyError, reasonOf } from '@parley/protocol';

const MAX_BYTES = 4 * 2 ** 20;

const WHY_NOT: Record<string, string> = {
  ENOENT: 'there is no such file. Check the path',
  EISDIR: 'it is a directory. Name a file',
  EACCES: 'permission was denied. Let this user read it',
};

/** Reads a file that a person wrote: UTF-8 or UTF-16, with or without a byte-order mark, with any line endings. */
export function readText(path: string): string {
  const refuse = (why: string) => new ParleyError('invalid_config', `${path} cannot be read: ${why}.`);
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw refuse(WHY_NOT[(error as NodeJS.ErrnoException).code ?? ''] ?? reasonOf(error));
  }
  if (bytes.length > MAX_BYTES) throw refuse('it is larger than 4 MiB. Check that it is the right file');

  const text = decode(bytes);
  if (text === undefined || text.includes('\0')) throw refuse('it is not UTF-8 or UTF-16 text. Save it as UTF-8');
  return text
    .replace(/^\uFEFF+/, '')
    .replace(/\r+\n?/g, (ending) => (ending.endsWith('\n') ? '\n' : '\n'.repeat(ending.length)));
}

function decode(bytes: Buffer): string | undefined {
  const [first, second] = bytes;
  const littleEndian = (first === 0xff && second === 0xfe) || second === 0;
  const bigEndian = (first === 0xfe && second === 0xff) || first === 0;
  try {
    return new TextDecoder(littleEndian ? 'utf-16le' : bigEndian ? 'utf-16be' : 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
