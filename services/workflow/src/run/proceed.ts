import {
  earliest,
  givesUpAt,
  highest,
  isFinal,
  isObject,
  type LoopState,
  type PendingApproval,
  pendingApprovalOf,
} from '@parley/protocol';
import { type Choice, fill, leavesOf } from '../mapping.ts';
import { type Plan, type Step, stepAt, toolOf } from '../plan.ts';
import { failStep, start } from './attempts.ts';
import { type Attempt, attemptAt, fail, finish, type Moment, mark, pick, type Run, STEP, withAttempt } from './run.ts';

const isSettled = (letter?: string) => letter !== STEP.waiting && letter !== STEP.asking && letter !== STEP.running;

/** Starts every step that can start, and ends the run if none is left. */
export function proceed(before: Run, moment: Moment): Run {
  if (isFinal(before.state)) return before;
  const { plan } = moment;
  const fatal = ({ failures }: Run) => failures.find(({ step }) => !stepAt(plan, step).has_failure_path);
  let run = before;
  const isFailurePath = ({ step }: Attempt) => stepAt(plan, step).guards.length > 0;

  if (!run.pause_requested_by) {
    // One pass is enough, because each step comes after all that it waits for.
    let index = run.letters.indexOf(STEP.waiting);
    while (index >= 0 && hasRoom(run, plan) && !fatal(run)) {
      run = open(run, index, moment);
      index = run.letters.indexOf(STEP.waiting, index + 1);
    }
    for (const attempt of run.attempts)
      if (attempt.status === 'new' && (!fatal(run) || isFailurePath(attempt))) run = start(run, attempt, moment);
  }
  const failure = fatal(run);
  // A failure path that has begun may be undoing something, and is let finish.
  if (failure && !run.attempts.some(isFailurePath)) return failWith(run, failure, moment);
  return [...run.letters].every(isSettled) ? conclude(run, moment) : waiting(run, plan);
}

const hasRoom = ({ attempts }: Run, { max_parallel }: Plan) => attempts.length < max_parallel;

/** Gives a step its first attempt, skips it, or leaves it waiting. */
function open(run: Run, index: number, { plan, at }: Moment): Run {
  const step = stepAt(plan, index);
  const { letters } = run;
  if (!step.needs.every((each) => isSettled(letters[each]))) return run;
  const failure = step.guards.length ? run.failures.find((each) => step.guards.includes(each.step)) : undefined;
  if (!failure && !step.guards.every((each) => isSettled(letters[each]))) return run;
  if ((step.guards.length && !failure) || step.after.some((each) => letters[each] !== STEP.done))
    return mark(run, index, STEP.skipped);

  // An error's words can quote anything that the run has read.
  const told = failure && { ...failure, step: stepAt(plan, failure.step).id };
  const failureRefs = step.reads.filter((ref) => /^\$failure(\.|$)/.test(ref));
  const ofFailure = pick(failureRefs, told, highest(run.classification));
  const read = (ref: string) => ofFailure[ref] ?? run.values[ref];
  const { value, unmet } = fill(step.with, (ref) => read(ref)?.value);
  if (unmet.some((choices) => choices.every((choice) => didNotRun(choice, step, run, plan))))
    return mark(run, index, STEP.skipped);
  if (unmet[0] || !isObject(value)) return failStep(run, index, 'mapping_failed', describeUnmet(unmet));
  const [inexact] =
    leavesOf(value).find(([, leaf]) => typeof leaf === 'number' && Math.abs(leaf) > Number.MAX_SAFE_INTEGER) ?? [];
  if (inexact) {
    const error = `${inexact.join('.')} is too large to be exact. Have its source give it as text.`;
    return failStep(run, index, 'mapping_failed', error);
  }

  const classification = highest(plan.classification, ...step.reads.map((ref) => read(ref)?.classification));
  return withAttempt(run, { ...attemptAt(run, index, 0, at), arguments: value, classification });
}

const didNotRun = (choice: Choice, { needs }: Step, { letters }: Run, plan: Plan) =>
  needs.some((each) => 'source' in choice && stepAt(plan, each).id === choice.source && letters[each] !== STEP.done);

function describeUnmet([choices = []]: Choice[][]): string {
  const refs = choices.flatMap((choice) => ('ref' in choice ? choice.ref : []));
  return `There is no ${refs.join(' or ')}. Have its source give that, or add an alternative with ??.`;
}

function failWith(run: Run, { step, code, error }: Run['failures'][number], { plan, at }: Moment): Run {
  return fail(run, code, `The step ${stepAt(plan, step).id} failed: ${error}`, at);
}

/** A failure is made good if the output can be given without what failed. */
function conclude(run: Run, moment: Moment): Run {
  const { at } = moment;
  const { output } = moment.plan;
  const { value, unmet } = fill(output ?? {}, (ref) => run.values[ref]?.value);
  const [failure] = run.failures;
  if (failure && (!output || unmet.length)) return failWith(run, failure, moment);
  if (unmet.length) return fail(run, 'mapping_failed', `The output cannot be given. ${describeUnmet(unmet)}`, at);
  return finish(run, { state: 'complete', outcome: 'success', result: JSON.stringify(value) }, at);
}

/** The run as it is stored between two events. */
function waiting(run: Run, plan: Plan): Run {
  const needed = new Set(plan.output_reads);
  for (const [index, { reads }] of plan.steps.entries())
    if (run.letters[index] === STEP.waiting) for (const ref of reads) needed.add(ref);

  const pending = run.attempts.filter(({ status }) => status === 'asking').map((each) => approvalFor(each, plan));
  return {
    ...run,
    values: Object.fromEntries(Object.entries(run.values).filter(([ref]) => needed.has(ref))),
    state: stateOf(run),
    pending_approvals: pending.length ? pending : undefined,
    wake_at: earliest(run.timeout_at, ...run.attempts.map(givesUpAt)),
  };
}

function stateOf({ pause_requested_by, attempts }: Run): LoopState {
  if (pause_requested_by) return 'paused';
  return attempts.some(({ status }) => status === 'asking') ? 'awaiting_approval' : 'executing';
}

function approvalFor(attempt: Attempt, plan: Plan): PendingApproval {
  const step = stepAt(plan, attempt.step);
  return pendingApprovalOf(attempt, step.tool ?? step.does, toolOf(plan, step)?.parameters);
}
