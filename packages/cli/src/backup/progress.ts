import { describeBytes } from '../amounts.ts';

const EVERY_MS = 1000;

/** Plain lines on standard error, which read as well in a job's log as in a terminal. */
export function reportProgress(done: string) {
  let toldAt = Date.now();
  function tell(line: string): void {
    toldAt = Date.now();
    console.error(line);
  }
  function tellIfDue(line: string): void {
    if (Date.now() - toldAt >= EVERY_MS) tell(line);
  }
  return {
    onNote: tell,
    onCheck: ({ file }: { file: string }) => tellIfDue(`  ${file}: checking`),
    onBytes(stream: string, bytes: number, isDone: boolean): void {
      if (isDone) tell(`  ${stream}: ${describeBytes(bytes)} ${done}`);
      else tellIfDue(`  ${stream}: ${describeBytes(bytes)} so far`);
    },
  };
}
