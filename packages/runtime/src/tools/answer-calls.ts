import { APPROVAL_REQUIRED, type Outgoing, type ParleyError, ToolCall, validFields } from '@parley/protocol';
import type { Bus } from '../bus/bus.ts';
import type { Handler } from '../bus/handle.ts';
import { watchAborts } from '../bus/watch-aborts.ts';
import { watchRevocations } from '../watch-revocations.ts';
import { checkArguments } from './check-arguments.ts';
import { Claims } from './claims.ts';
import { failed, notRun, type Outcome, outcomeUnknown, resultOf } from './outcome.ts';
import { comesUp, NEVER_UP, runCall } from './run-call.ts';
import { type ServedTool, ToolFailure } from './served-tool.ts';

/** The handler for calls to the tools that `find` knows. */
export function answerCalls(bus: Bus, find: (name: string) => ServedTool | undefined): Handler<ToolCall> {
  const aborts = watchAborts(bus);
  const revocations = watchRevocations(bus);
  const claims = new Claims(bus);

  async function run(tool: ServedTool, call: ToolCall, signal: AbortSignal, cutOff: AbortSignal): Promise<Outgoing[]> {
    if (!tool.repeatable && (await comesUp(tool, signal))) {
      const ran = await claims.runOnce(call, cutOff, () => runCall(tool, call, signal));
      return ran ? [] : [await claims.afterHolder(call, cutOff)];
    }
    const outcome = tool.repeatable ? await runCall(tool, call, signal) : NEVER_UP;
    // Nothing is claimed, so another process can take the call.
    if ('error' in outcome) cutOff.throwIfAborted();
    return [resultOf(call, outcome)];
  }

  return async (call, { repeat, signal: cutOff }) => {
    if (repeat && (await bus.isStored(resultOf(call)))) return [];
    if (await aborts.hasEnded(call.loop_id)) return [];
    if (repeat && (await claims.isClaimed(call))) return [await claims.afterHolder(call, cutOff)];

    const revoked =
      call.principal &&
      (await revocations()).linkOf(call.principal, ...(call.role ? [{ class: 'agent', id: call.role }] : []));
    if (revoked) return [resultOf(call, notRun('permission', `the ${revoked.class} that it is for has been revoked`))];

    const tool = find(call.name);
    if (!tool) return [resultOf(call, notRun('not_found', `${call.name} is no longer offered`))];
    const timeLeft = Math.min(tool.timeoutMs, call.deadline ? Date.parse(call.deadline) - Date.now() : tool.timeoutMs);
    const refusal = refusalOf(tool, call, timeLeft, repeat);
    if (refusal) return [resultOf(call, refusal)];

    return aborts.during(call.loop_id, (ended) =>
      limited(timeLeft, { ended, cutOff }, (signal) => run(tool, call, signal, cutOff)),
    );
  };
}

function refusalOf(tool: ServedTool, call: ToolCall, timeLeft: number, repeat: boolean): Outcome | undefined {
  if (timeLeft <= 0) {
    const mayHaveRun = repeat && tool.repeatable;
    return mayHaveRun ? failed('timeout', `${TOO_SLOW}.`) : notRun('timeout', 'its deadline had passed');
  }
  const fault = checkArguments(tool.parameters, call.arguments ?? {});
  if (fault) return notRun('invalid_args', `its arguments are not valid: ${fault}`);
  if (tool.approvalRequired && !call.approved_by) {
    return failed('permission', `${APPROVAL_REQUIRED}${tool.name} needs approval`);
  }
  return undefined;
}

const TOO_SLOW = 'the tool did not answer in time';

/** `AbortSignal.any` would keep every call's signal alive for as long as the consumer's. */
async function limited<T>(
  milliseconds: number,
  { ended, cutOff }: Record<'ended' | 'cutOff', AbortSignal>,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const stop = new AbortController();
  const onEnded = () => stop.abort(new Error('the loop ended during the call'));
  const onCutOff = () => stop.abort(new Error('the process that ran the tool shut down during the call'));
  const timer = setTimeout(() => stop.abort(new ToolFailure('timeout', TOO_SLOW)), milliseconds);
  if (ended.aborted) onEnded();
  if (cutOff.aborted) onCutOff();
  ended.addEventListener('abort', onEnded);
  cutOff.addEventListener('abort', onCutOff);
  try {
    return await work(stop.signal);
  } finally {
    clearTimeout(timer);
    ended.removeEventListener('abort', onEnded);
    cutOff.removeEventListener('abort', onCutOff);
  }
}

/** Tells the caller of a call that was given up, if the call says who that is. */
export function refuseCall(error: ParleyError, payload: unknown): Outgoing[] {
  const { id, ...call } = validFields(ToolCall, payload);
  if (!id) return [];
  const outcome =
    error.code === 'retries_exhausted'
      ? outcomeUnknown('internal', 'the call kept failing and was set aside')
      : failed('invalid_args', error.message);
  return [resultOf({ ...call, id }, outcome)];
}
