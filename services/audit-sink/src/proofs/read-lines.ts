import { createReadStream } from 'node:fs';
import { encodingOf, ParleyError, whyUnreadable } from '@parley/protocol';

/** Far above a record, and above a proof with its content. */
const MAX_LINE_LENGTH = 4 * 2 ** 20;

/** A file is not what was signed. `line` counts from 1. */
export class NotVerified extends Error {
  override readonly name = 'NotVerified';
  readonly line: number;

  constructor(path: string, line: number, fault: string) {
    super(`${path} does not verify: line ${line} ${fault}.`);
    this.line = line;
  }
}

/** A file's lines, some at a time: UTF-8 or UTF-16, with or without a byte-order mark, with any line endings. */
export async function* readLines(path: string): AsyncGenerator<string[]> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = '';
  let count = 0;
  for await (const chunk of chunksOf(path)) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    // A carriage return at the end may be half of a line ending, so it waits for the next chunk.
    const lines = (rest + decoder.decode(chunk, { stream: true })).split(/\r{0,2}\n|\r(?!\r?$)/);
    rest = lines.pop() ?? '';
    if (lines.length) yield lines;
    count += lines.length;
    if (rest.length > MAX_LINE_LENGTH) throw new NotVerified(path, count + 1, 'is longer than any that Parley writes');
  }
  rest = (rest + (decoder?.decode() ?? '')).replace(/\r{1,2}$/, '');
  if (rest) yield [rest];
}

async function* chunksOf(path: string): AsyncGenerator<Buffer> {
  try {
    yield* createReadStream(path);
  } catch (error) {
    throw new ParleyError('invalid_config', `${path} cannot be read: ${whyUnreadable(error)}.`);
  }
}
