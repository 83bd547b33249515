import { expect, test } from 'vitest';
import { responsePrinters } from './print-responses.ts';

const delta = (content, response_id = 'call-1') => ({ type: 'stream', response_id, content });
const result = (content) => ({ type: 'result', response_id: 'final', content, final: true });

function printed(responses) {
  let text = '';
  const endLine = () => {
    if (text && !text.endsWith('\n')) text += '\n';
  };
  const write = (more) => {
    text += more;
  };
  const print = responsePrinters({ write, endLine, warn: () => [endLine(), write('!\n')] })();
  for (const response of responses) print(response);
  return text;
}

test.each([
  ['no deltas', [result('a b')], 'a b\n'],
  ['every delta', [delta('a '), delta('b'), result('a b')], 'a b\n'],
  ['the last delta missed', [delta('a '), result('a b')], 'a b\n'],
  ['the first delta missed', [delta('b'), result('a b')], 'b\na b\n'],
  ['a round of tools', [delta('wait'), delta('done', 'call-2'), result('done')], 'wait\ndone\n'],
  ['a reset', [delta('wro'), { ...delta(''), reset: true }, delta('right'), result('right')], 'wro\n!\nright\n'],
  ['a reset with nothing to void', [{ ...delta(''), reset: true }, delta('a'), result('a')], 'a\n'],
  ['a line break in two deltas', [delta('a\r'), delta('\nb\r'), result('a\r\nb\r')], 'a\nb\uFFFD\n'],
  ['an escape sequence in two deltas', [delta('\x1b'), delta('[2J'), result('\x1b[2J')], '\uFFFD[2J\n'],
])('an answer with %s', (_, responses, expected) => {
  expect(printed(responses)).toBe(expected);
});
