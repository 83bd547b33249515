import { type CheckedDecision, hasPassed, isFinal, type ToolResult } from '@parley/protocol';
import type { Decision } from '@parley/runtime';
import { expire, takeDecision, takeResult } from './attempts.ts';
import { owed, stopOverdue } from './owed.ts';
import { proceed } from './proceed.ts';
import { fail, finish, type Moment, type Run } from './run.ts';

export type RunEvent =
  | { type: 'result'; result: ToolResult }
  | { type: 'decision'; decision: CheckedDecision }
  | { type: 'pause' | 'resume'; by: string; sequence: number }
  | { type: 'cancel'; by: string }
  | { type: 'tick' }
  | { type: 'forget' };

const ERASED = 'A person that the run was about has withdrawn their consent, so its data was erased.';

/** As in a loop, a change publishes what is newly owed, and an event that does not apply yields all that is owed. */
export function decide(run: Run | undefined, event: RunEvent, moment: Moment): Decision<Run> {
  if (!run) return { publish: [] };
  const { plan } = moment;
  const changed = isFinal(run.state) ? takeLate(run, event) : take(run, event, moment);
  if (!changed) return { publish: owed(run, plan) };

  const state = proceed(changed, moment);
  const before = new Set(owed(run, plan).map(({ id }) => id));
  const stops = event.type === 'tick' ? stopOverdue(run, changed, plan) : [];
  return { state, publish: [...stops, ...owed(state, plan).filter(({ id }) => !before.has(id))] };
}

function take(run: Run, event: RunEvent, moment: Moment): Run | undefined {
  const { at } = moment;
  switch (event.type) {
    case 'result':
      return takeResult(run, event.result, moment);
    case 'decision':
      return takeDecision(run, event.decision, moment);
    case 'pause':
    case 'resume':
      if (event.sequence <= (run.last_signal ?? 0)) return undefined;
      return { ...run, last_signal: event.sequence, pause_requested_by: event.type === 'pause' ? event.by : undefined };
    case 'cancel':
      return finish(run, { state: 'cancelled', outcome: 'cancelled', cancelled_by: event.by, cancelled_at: at }, at);
    case 'forget':
      return fail({ ...run, failures: [] }, 'consent_refused', ERASED, at);
    case 'tick':
      if (!hasPassed(run.wake_at, at)) return undefined;
      if (hasPassed(run.timeout_at, at)) return fail(run, 'timeout', 'The run took too long. Raise its timeout.', at);
      return run.attempts.reduce((next, attempt) => expire(next, attempt, moment), run);
  }
}

/** A run that has ended takes only the order to forget. */
function takeLate(run: Run, { type }: RunEvent): Run | undefined {
  const erased = { result: run.result && JSON.stringify({ erased: ERASED }), error: run.error && ERASED };
  const isDone = run.result === erased.result && run.error === erased.error && !run.failures.length;
  return type === 'forget' && !isDone ? { ...run, ...erased, failures: [] } : undefined;
}
