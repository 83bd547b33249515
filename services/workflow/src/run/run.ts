import {
  CallId,
  Classification,
  Count,
  callIdOf,
  JsonObject,
  LoopSummary,
  RunEntity,
  type StepLetter,
  Timestamp,
} from '@parley/protocol';
import { z } from 'zod';
import { choicesIn, valueAt } from '../mapping.ts';
import type { Plan } from '../plan.ts';

/** One try at a step. It goes from `new`, through `asking` if it needs approval, to `running`, and is `resting` before a retry. */
const Attempt = z.object({
  id: CallId,
  step: Count,
  number: Count,
  status: z.enum(['new', 'asking', 'running', 'resting']),
  arguments: JsonObject,
  /** The highest of what was mapped into it. */
  classification: Classification,
  /** When it got that status, and when the status runs out. */
  since: Timestamp,
  deadline: Timestamp.optional(),
  reason: z.string().optional(),
  question: z.string().optional(),
  approved_by: z.string().optional(),
});
export type Attempt = z.infer<typeof Attempt>;

/** The record in `WORKFLOW_RUNS`. */
export const Run = RunEntity.extend({
  attempts: z.array(Attempt),
  /** By reference, the values that a later step or the output still needs, and no others. */
  values: z.record(z.string(), z.object({ value: z.unknown(), classification: Classification })),
  /** The call that it serves, if it was started as a tool. */
  parent_call_id: CallId.optional(),
  /** The place in the stream of the latest pause or resume, so that an older one cannot undo it. */
  last_signal: Count.optional(),
});
export type Run = z.infer<typeof Run>;

/** What a decision may know besides the run and the event. */
export interface Moment {
  plan: Plan;
  /** When the causing message was stored. It says whether a deadline has passed. */
  at: string;
  /** When it is being handled. New deadlines count from here, so that an outage does not use them up. */
  now: string;
}

export const RunSummary = LoopSummary.extend({ parent_loop_id: z.string().optional() });
export const summarise = (run: Run) => RunSummary.parse(run);

/** How a step's state is written in a run's `letters`. */
export const STEP = {
  waiting: 'w',
  asking: 'a',
  running: 'r',
  done: 'd',
  failed: 'f',
  skipped: 's',
  cancelled: 'c',
} satisfies Record<string, StepLetter>;

export const mark = (run: Run, step: number, letter: StepLetter): Run => ({
  ...run,
  letters: run.letters.slice(0, step) + letter + run.letters.slice(step + 1),
});

export function attemptAt(run: Run, step: number, number: number, since: string) {
  return { id: callIdOf(run.id, step, number), step, number, status: 'new' as const, since, deadline: undefined };
}

/** Puts an attempt in the place of its step's earlier one. */
export function withAttempt(run: Run, attempt: Attempt): Run {
  const attempts = [...run.attempts.filter(({ step }) => step !== attempt.step), attempt];
  return mark({ ...run, attempts }, attempt.step, attempt.status === 'asking' ? STEP.asking : STEP.running);
}

/** The parts of an input or a result that `refs` name. */
export function pick(refs: string[], whole: unknown, classification: Classification): Run['values'] {
  const found = refs.flatMap((ref) => {
    const [choice] = choicesIn(ref) ?? [];
    const value = choice && 'path' in choice ? valueAt(whole, choice.path) : undefined;
    return value === undefined ? [] : [[ref, { value, classification }]];
  });
  return Object.fromEntries(found);
}

/** Its attempts stay, without their data, so that whoever works on them can be told to stop. */
export function finish(run: Run, ending: Partial<Run>, at: string): Run {
  return {
    ...run,
    letters: run.letters
      .replaceAll(STEP.asking, STEP.cancelled)
      .replaceAll(STEP.running, STEP.cancelled)
      .replaceAll(STEP.waiting, STEP.skipped),
    attempts: run.attempts.map((attempt) => ({ ...attempt, arguments: {} })),
    values: {},
    timeout_at: undefined,
    wake_at: undefined,
    pending_approvals: undefined,
    completed_at: at,
    ...ending,
  };
}

export const fail = (run: Run, code: string, error: string, at: string) =>
  finish(run, { state: 'failed', outcome: 'failed', code, error }, at);
