import { setTimeout as sleep } from 'node:timers/promises';
import { type AgentRequest, type AgentResponse, ParleyError, reasonOf } from '@parley/protocol';
import { APIError } from 'openai';
import { callEndpoint, type OnDelta } from './call-endpoint.ts';
import type { OpenEndpoint } from './endpoints.ts';
import type { ModelSettings, Retry } from './settings.ts';

/** Calls an endpoint until it answers. It throws a final error when it will not, and anything else on shutdown. */
export async function complete(
  endpoint: OpenEndpoint,
  request: AgentRequest,
  { retry, timeout }: ModelSettings,
  shutdown: AbortSignal,
  onDelta: OnDelta,
): Promise<AgentResponse> {
  const deadline = Date.now() + timeout;
  const call = new AbortController();
  const abort = () => call.abort();
  const timer = setTimeout(abort, timeout);
  shutdown.addEventListener('abort', abort);
  try {
    for (let attempt = 1; ; attempt++) {
      try {
        return await callEndpoint(endpoint, request, call.signal, onDelta);
      } catch (error) {
        shutdown.throwIfAborted();
        if (call.signal.aborted) throw timedOut(endpoint, timeout);
        const delay = attempt < retry.max_attempts ? delayAfter(error, attempt, retry) : undefined;
        if (delay === undefined || Date.now() + delay >= deadline) throw failure(endpoint, error, attempt);
        await sleep(delay, undefined, { signal: shutdown });
      }
    }
  } finally {
    clearTimeout(timer);
    shutdown.removeEventListener('abort', abort);
  }
}

/** Milliseconds to wait before the next attempt, or `undefined` if another would fail the same way. */
function delayAfter(error: unknown, attempt: number, retry: Retry): number | undefined {
  const { status = 500, headers = undefined } = error instanceof APIError ? error : {};
  const asked = Number(headers?.get('retry-after') ?? Number.NaN) * 1000;
  if (status === 429) return asked >= 0 ? asked : retry.rate_limit_delay;
  if (status < 500 && status !== 408) return undefined;
  const steps = retry.backoff === 'linear' ? attempt : 2 ** (attempt - 1);
  return Math.min(retry.max_delay, retry.initial_delay * steps) * (1 + Math.random() / 4);
}

function timedOut({ name }: OpenEndpoint, timeout: number): ParleyError {
  const remedy = 'Try again, or raise agentic_model.timeout';
  return new ParleyError('model_timeout', `The model ${name} did not answer within ${timeout / 1000}s. ${remedy}.`);
}

function failure(endpoint: OpenEndpoint, error: unknown, attempts: number): ParleyError {
  const status = error instanceof APIError ? error.status : undefined;
  const cause = endpoint
    .redact(reasonOf(rootCause(error)))
    .slice(0, 500)
    .replace(/\.$/, '');
  const remedy =
    status === 401 || status === 403 ? 'Check its API key' : 'Check that it is running, and its url and model';
  const tries = attempts > 1 ? ` after ${attempts} attempts` : '';
  return new ParleyError('model_error', `The model ${endpoint.name} failed${tries}: ${cause}. ${remedy}.`);
}

const rootCause = (error: unknown): unknown => (error instanceof Error && error.cause ? rootCause(error.cause) : error);
