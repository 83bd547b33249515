import { printable } from '../print.ts';

export const heading = (text: string) => console.log(`\n${text}`);

export const show = (...lines: string[]) => console.log(printable(lines.join('\n').trimEnd()).replace(/^/gm, '   '));

export function expect(holds: unknown, what: string): asserts holds {
  if (!holds) throw new Error(`The demo expected ${what}.`);
}
