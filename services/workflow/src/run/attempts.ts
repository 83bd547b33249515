import {
  APPROVAL_REQUIRED,
  after,
  type CheckedDecision,
  delegatedUntil,
  earliest,
  givesUpAt,
  hasPassed,
  highest,
  isAbove,
  isDeeperThan,
  type ToolResult,
  tryParse,
  UNDECLARED,
} from '@parley/protocol';
import { DEFAULT_TOOL_TIMEOUT_MS } from '@parley/runtime';
import { stepAt, toolOf } from '../plan.ts';
import { type Attempt, attemptAt, type Moment, mark, pick, type Run, STEP, withAttempt } from './run.ts';

const MAX_PAUSE_MS = 3600_000;
const MAX_ERROR = 1000;

/** Failures that another try would meet again. */
const FINAL = [
  'invalid_args',
  'permission',
  'not_found',
  'approval_rejected',
  'revoked',
  'claim_not_met',
  'schema_violation',
  'operation_not_allowed',
  'consent_refused',
];

/** Sends a new attempt to whoever does the step, or first to a person. */
export function start(run: Run, attempt: Attempt, moment: Moment): Run {
  const step = stepAt(moment.plan, attempt.step);
  const tool = toolOf(moment.plan, step);
  const isHeld = tool?.approval_required || (tool?.ceiling && isAbove(attempt.classification, tool.ceiling));
  if ((step.approval || isHeld) && !attempt.approved_by)
    return ask(run, attempt, step.approval ?? `${step.tool} needs approval`, moment);
  const timeout = step.timeout ?? (tool && (tool.timeout_ms ?? DEFAULT_TOOL_TIMEOUT_MS));
  const deadline = earliest(timeout ? after(moment.now, timeout) : undefined, run.timeout_at, delegatedUntil(run));
  return withAttempt(run, { ...attempt, status: 'running', since: moment.at, deadline });
}

/** One approval lets a call pass a ceiling too, so whoever approves is always told what would leave. */
function ask(run: Run, attempt: Attempt, why: string, { plan, at, now }: Moment): Run {
  const { ceiling } = toolOf(plan, stepAt(plan, attempt.step)) ?? {};
  const leaving = ` (${attempt.classification} data goes to a partner that is cleared for ${ceiling})`;
  const deadline = earliest(after(now, plan.approval_timeout), run.timeout_at);
  const asking = { ...attempt, status: 'asking' as const, reason: why + (ceiling ? leaving : ''), since: at, deadline };
  return { ...withAttempt(run, asking), approvals_asked: (run.approvals_asked ?? 0) + 1 };
}

export function takeResult(run: Run, result: ToolResult, moment: Moment): Run | undefined {
  const attempt = run.attempts.find(({ id, status }) => status === 'running' && id === result.call_id);
  if (!attempt) return undefined;
  const { content = '', error, waiting, metadata = {} } = result;
  const step = stepAt(moment.plan, attempt.step);
  const tool = toolOf(moment.plan, step);
  if (waiting) {
    const deadline = after(waiting.until, tool?.timeout_ms ?? 0);
    return attempt.question ? undefined : withAttempt(run, { ...attempt, question: waiting.reason, deadline });
  }
  if (error?.startsWith(APPROVAL_REQUIRED)) {
    if (attempt.approved_by) return undefined;
    return ask(run, attempt, error.slice(APPROVAL_REQUIRED.length, MAX_ERROR), moment);
  }

  const declared = tool ? (tool.classification ?? UNDECLARED) : undefined;
  const classification = highest(attempt.classification, declared, result.classification);
  const read = { ...run, classification: highest(run.classification, classification) };
  const code = typeof metadata.code === 'string' ? metadata.code : (result.error_kind ?? 'failed');
  // Later steps would act on a stand-in as if the partner had said it.
  if (error || metadata.fallback)
    return failAttempt(read, attempt, code, error ?? 'The partner did not answer.', moment);

  const data = tool || step.returns ? tryParse(content) : undefined;
  const whole = data === undefined || isDeeperThan(data, 32) ? content : data;
  const values = { ...run.values, ...pick(step.gives, whole, classification) };
  return mark({ ...without(read, attempt), values }, attempt.step, STEP.done);
}

export function takeDecision(run: Run, checked: CheckedDecision, moment: Moment): Run | undefined {
  const { call_id, decision, modified_arguments, reason, principal } = checked;
  const attempt = run.attempts.find(({ id, status }) => status === 'asking' && id === call_id);
  if (!attempt) return undefined;
  if (decision === 'reject') {
    const error = `${principal.id} refused it${reason ? `: ${reason}` : '.'}`;
    return failAttempt(run, attempt, 'approval_rejected', error, moment);
  }
  const approved = { arguments: modified_arguments ?? attempt.arguments, approved_by: principal.id };
  return withAttempt(run, { ...attempt, ...approved, status: 'new', deadline: undefined });
}

/** Ends what has run out of time. An approval that nobody gave is a refusal. */
export function expire(run: Run, attempt: Attempt, moment: Moment): Run {
  const { status, step, number } = attempt;
  if (!hasPassed(givesUpAt(attempt), moment.at)) return run;
  if (status === 'resting') return withAttempt(run, { ...attempt, ...attemptAt(run, step, number + 1, moment.at) });
  return status === 'asking'
    ? failAttempt(run, attempt, 'approval_rejected', 'Nobody approved it in time, so it was not run.', moment)
    : failAttempt(run, attempt, 'timeout', 'It gave no answer in time, and may or may not have acted.', moment);
}

/** Ends an attempt. Its step then rests before a retry, or has failed. */
function failAttempt(run: Run, attempt: Attempt, code: string, error: string, { plan, now }: Moment): Run {
  const { retries, retry_delay } = stepAt(plan, attempt.step);
  if (attempt.number >= retries || FINAL.includes(code))
    return failStep(without(run, attempt), attempt.step, code, error);
  const deadline = after(now, Math.min(retry_delay * 2 ** attempt.number, Math.max(retry_delay, MAX_PAUSE_MS)));
  return withAttempt(run, { ...attempt, status: 'resting', question: undefined, deadline });
}

export function failStep(run: Run, step: number, code: string, error: string): Run {
  const failure = { step, code, error: error.slice(0, MAX_ERROR).toWellFormed() };
  return mark({ ...run, failures: [...run.failures, failure] }, step, STEP.failed);
}

const without = (run: Run, attempt: Attempt): Run => ({
  ...run,
  attempts: run.attempts.filter(({ step }) => step !== attempt.step),
});
