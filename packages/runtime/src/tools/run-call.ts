import { setTimeout as sleep } from 'node:timers/promises';
import { deriveId, reasonOf, type ToolCall } from '@parley/protocol';
import { failed, notRun, type Outcome, outcomeUnknown } from './outcome.ts';
import { ConnectionLost, MAX_RESULT_BYTES, type ServedTool, ToolFailure } from './served-tool.ts';

/** A call that takes its server down must not go on doing so. */
const MAX_RUNS = 3;
const PAUSE_MS = 100;

/** Waits while the tool is down. Returns false if `signal` aborted first. */
export async function comesUp(tool: ServedTool, signal: AbortSignal): Promise<boolean> {
  while (tool.isUp?.() === false && !signal.aborted) await sleep(PAUSE_MS);
  return !signal.aborted;
}

export const NEVER_UP = notRun('network', 'the tool was not available in time');

/** Runs a call until it has an outcome or `signal` aborts, whether or not the tool heeds the signal. */
export async function runCall(tool: ServedTool, call: ToolCall, signal: AbortSignal): Promise<Outcome> {
  const { principal, purpose, metadata, approved_by: approvedBy } = call;
  const idempotencyKey = call.idempotency_key ?? deriveId('idempotency', call.loop_id, call.id);
  const cutOff = (kind: 'timeout' | 'network' | 'unknown', what: string) =>
    tool.repeatable ? failed(kind, `${what}.`) : outcomeUnknown(kind, what);
  const aborted = new Promise<undefined>((resolve) => signal.addEventListener('abort', () => resolve(undefined)));
  let runs = 0;

  while (await comesUp(tool, signal)) {
    try {
      runs++;
      const context = { signal, idempotencyKey, principal, approvedBy, purpose, metadata };
      const content = await Promise.race([tool.run(call.arguments ?? {}, context), aborted]);
      if (content !== undefined) return bounded(content);
    } catch (error) {
      if (signal.aborted) break;
      if (!(error instanceof ConnectionLost)) return failure(error);
      if (!error.mayHaveRun) runs--;
      else if (!tool.repeatable || runs === MAX_RUNS) return cutOff('network', error.message);
      await sleep(PAUSE_MS * 2 ** runs);
    }
  }
  if (runs === 0) return NEVER_UP;
  return cutOff(signal.reason instanceof ToolFailure ? 'timeout' : 'unknown', reasonOf(signal.reason));
}

function bounded(content: string): Outcome {
  const bytes = Buffer.byteLength(content);
  if (bytes <= MAX_RESULT_BYTES) return { content };
  return failed('external', `the tool ran, but its result is ${bytes} bytes and the limit is ${MAX_RESULT_BYTES}.`);
}

function failure(error: unknown): Outcome {
  // An empty error would read as a success.
  const reason = reasonOf(error).slice(0, 100_000) || 'the tool failed and gave no reason.';
  return failed(error instanceof ToolFailure ? error.kind : 'external', reason);
}
