import { type AgentResponse, ParleyError, reasonOf } from '@parley/protocol';
import { Overdue } from './cutoff.ts';
import type { OpenEndpoint } from './routing/open-endpoints.ts';
import { ProviderError } from './wire/provider-error.ts';

/** Why an endpoint gave no answer. */
export interface Failure {
  /**
   * `error` and `rate_limited` may pass. `refused` is about this request, and `unusable` about the endpoint's key, credit
   * or address. With `no_room` and `passed_over`, it was not called.
   */
  kind: 'error' | 'rate_limited' | 'refused' | 'unusable' | 'timeout' | 'no_room' | 'passed_over';
  status?: number;
  /** In the provider's words, which may hold the key. */
  cause?: string;
  /** The provider's own code, and the parameter that it blames. */
  detail?: string;
  /** Milliseconds that the provider asked to be left alone. */
  wait?: number;
  attempts?: number;
}

export const isAnswer = (outcome: AgentResponse | Failure) => 'request_id' in outcome;

export const isEndpointsFault = ({ kind }: Failure) => !['refused', 'no_room', 'passed_over'].includes(kind);

/** Providers share no code for this, so their words have to do. */
const TOO_LONG =
  /context[ _](length|window|size)|too many tokens|(prompt|input|request) is too (long|large)|maximum.{0,40}tokens/i;

export const isOverflow = ({ kind, status, cause, detail }: Failure) =>
  kind === 'refused' && (status === 413 || TOO_LONG.test(`${detail} ${cause}`));

/** A final error that a shorter request may avoid. */
export class Overflow extends ParleyError {
  readonly window: number | undefined;

  constructor(message: string, window: number | undefined) {
    super('model_error', message);
    this.window = window;
  }
}

export function classify(error: unknown): Failure {
  if (error instanceof Overdue) return { kind: 'timeout' };
  const root = rootCause(error);
  if (!(root instanceof ProviderError)) return { kind: 'error', cause: reasonOf(root) };
  const { status, message: cause, detail, wait } = root;
  return { kind: kindOf(root), status, cause, detail, wait };
}

function kindOf({ status = 500, detail }: ProviderError): Failure['kind'] {
  if (status < 400 || [401, 402, 403, 404, 405].includes(status) || detail.includes('insufficient_quota'))
    return 'unusable';
  if (status === 429) return 'rate_limited';
  return status >= 500 || status === 408 ? 'error' : 'refused';
}

/** A host with several addresses fails with an error for each, and no message of its own. */
function rootCause(error: unknown): unknown {
  const inner = error instanceof AggregateError ? error.errors[0] : error instanceof Error && error.cause;
  return inner ? rootCause(inner) : error;
}

/** Says what went wrong and what to do about it, without the endpoint's secrets. */
export function explain(endpoint: OpenEndpoint, failure: Failure): string {
  const { kind, status, attempts = 1 } = failure;
  const model = `The model ${endpoint.name}`;
  if (kind === 'passed_over') return `${model} was passed over, because it keeps failing.`;
  if (kind === 'no_room')
    return `${model} has too many requests waiting. Try again, or raise its limits or agentic_model.queue_timeout.`;
  if (kind === 'timeout')
    return `${model} did not answer within ${endpoint.timeout / 1000}s. Try again, or raise ${endpoint.timeoutKey}.`;

  const words = endpoint.redact(failure.cause ?? '').replace(/\s+/g, ' ');
  const cause = `${status ?? ''} ${words.slice(0, 500)}`.trim().replace(/\.$/, '');
  return `${model} failed${attempts > 1 ? ` after ${attempts} attempts` : ''}: ${cause}. ${remedyFor(failure)}.`;
}

function remedyFor({ kind, status, wait }: Failure): string {
  if (kind === 'refused') return 'Change the request, or check that the settings suit this model';
  if (kind === 'rate_limited')
    return `Try again ${wait ? `in ${Math.ceil(wait / 1000)}s` : 'later'}, or set its requests_per_minute or a fallback`;
  if (status === 401 || status === 403) return 'Check its API key';
  if (status === 402 || status === 429) return "Check the account's credit";
  return 'Check that it is running, and its url and model';
}
