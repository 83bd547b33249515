import { type ErrorCode, ParleyError } from '@parley/protocol';

/** A code, and words that give the cause and the remedy. They may reach the partner, so they hold nothing private. */
export type Objection = [code: ErrorCode, words: string];

export interface Check<Subject> {
  /** What it makes sure of. */
  says: string;
  /** The file and line of the rule that it goes by. */
  rule(subject: Subject): string;
  objects(subject: Subject): Objection | false | undefined | '';
}

/** Each check that was made, in order. If one failed, it is the last. */
export type Trace = { check: string; rule: string; passed: boolean }[];

export function runChecks<Subject>(checks: Check<Subject>[], subject: Subject, trace?: Trace): void {
  for (const { says, rule, objects } of checks) {
    const objection = objects(subject);
    trace?.push({ check: says, rule: rule(subject), passed: !objection });
    if (objection) throw new ParleyError(...objection);
  }
}

/** For a `catch`: a refusal is an outcome, and anything else is a failure to reach one. */
export function refusalIn(error: unknown): ParleyError {
  if (error instanceof ParleyError && error.code !== 'unavailable') return error;
  // A handler gives a message up at any ParleyError.
  throw error instanceof ParleyError ? new Error(error.message) : error;
}
