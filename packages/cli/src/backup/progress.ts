import { describeBytes } from '../amounts.ts';

const EVERY_MS = 1000;

/** Plain lines on standard error, which read as well in a job's log as in a terminal. */
export function reportProgress(done: string) {
  let toldAt = Date.now();
  return {
    onNote: (note: string) => console.error(note),
    onBytes(stream: string, bytes: number, isDone: boolean): void {
      if (!isDone && Date.now() - toldAt < EVERY_MS) return;
      toldAt = Date.now();
      console.error(`  ${stream}: ${describeBytes(bytes)} ${isDone ? done : 'so far'}`);
    },
  };
}
