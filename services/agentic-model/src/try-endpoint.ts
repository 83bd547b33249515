import type { AgentResponse } from '@parley/protocol';
import type { Job } from './answer-request.ts';
import { Overdue } from './cutoff.ts';
import { classify, type Failure, isAnswer } from './failure.ts';
import type { OpenEndpoint } from './routing/open-endpoints.ts';
import type { Retry } from './settings.ts';
import { callEndpoint } from './wire/call-endpoint.ts';
import { adapt, type Dialect, lasting } from './wire/dialect.ts';

/** Calls one endpoint, within its limits, until it answers or it is clear that it will not. It throws if cut off. */
export async function tryEndpoint(
  endpoint: OpenEndpoint,
  job: Job,
  heedsBreaker: boolean,
): Promise<AgentResponse | Failure> {
  const { gate, breaker, retry } = endpoint;
  let { dialect } = endpoint;
  let deadline: number | undefined;
  let failure: Failure | undefined;
  const tried = new Set<string>();

  for (let attempts = 1; ; ) {
    if (!gate.tryEnter()) {
      if (!(await waitAtGate(endpoint, job, deadline))) return failure ?? { kind: 'no_room' };
      if (heedsBreaker && breaker.state === 'open') {
        gate.leave();
        return failure ?? { kind: 'passed_over' };
      }
    }
    deadline ??= Date.now() + endpoint.timeout;
    const outcome = await callOnce(endpoint, dialect, job, deadline).finally(() => gate.leave());
    if (isAnswer(outcome)) {
      if (tried.size) endpoint.dialect = lasting(dialect);
      return outcome;
    }

    failure = { ...outcome, attempts };
    const adapted = adapt(dialect, failure, job.request, endpoint, tried);
    if (adapted) {
      dialect = adapted;
      continue;
    }
    const delay = attempts < retry.max_attempts ? delayAfter(failure, attempts++, retry) : undefined;
    if (delay === undefined || Date.now() + delay >= deadline) return failure;
    await job.cutoff.pause(delay);
  }
}

async function waitAtGate({ gate }: OpenEndpoint, { cutoff, setup }: Job, deadline?: number): Promise<boolean> {
  try {
    await cutoff.until(deadline ?? Date.now() + setup.config.queue_timeout, ({ signal }) => gate.enter(signal));
    return true;
  } catch (error) {
    if (error instanceof Overdue) return false;
    throw error;
  }
}

async function callOnce(
  endpoint: OpenEndpoint,
  dialect: Dialect,
  { request, cutoff, deltas, setup: { metrics } }: Job,
  deadline: number,
): Promise<AgentResponse | Failure> {
  const started = performance.now();
  try {
    const response = await cutoff.until(deadline, (call) => callEndpoint(endpoint, dialect, request, call, deltas));
    metrics.countCall(endpoint.name, 'success', started, response);
    return response;
  } catch (error) {
    deltas.reset();
    const failure = cutoff.isCut ? undefined : classify(error);
    metrics.countCall(endpoint.name, failure?.kind ?? 'aborted', started);
    if (!failure) throw error;
    return failure;
  }
}

/** Milliseconds to wait before the next attempt, or `undefined` if another would fail the same way. */
function delayAfter({ kind, wait }: Failure, attempts: number, retry: Retry): number | undefined {
  if (kind !== 'error' && kind !== 'rate_limited') return undefined;
  const first = kind === 'error' ? retry.initial_delay : retry.rate_limit_delay;
  const steps = retry.backoff === 'linear' ? attempts : 2 ** (attempts - 1);
  return wait ?? Math.min(retry.max_delay, first * steps) * (1 + Math.random() / 4);
}
