import {
  APPROVAL_REQUIRED,
  after,
  type CheckedDecision,
  Count,
  callIdOf,
  givesUpAt,
  hasPassed,
  highest,
  isAbove,
  type ModelCall,
  type ToolResult,
  UNDECLARED,
} from '@parley/protocol';
import { checkArguments } from '@parley/runtime';
import { z } from 'zod';
import { clip } from './clip.ts';
import { usableTokens } from './compact-history.ts';
import { budgetShare } from './delegate.ts';
import { type Call, classificationOf, type Loop, type Moment } from './loop.ts';
import { recordStep } from './record-step.ts';

const MAX_CALLS = 64;

const Spent = z.object({ tokens_in: Count, tokens_out: Count, cost: z.number().default(0) });

export const toolOf = (loop: Loop, call: Pick<Call, 'name'>) => loop.tools.find(({ name }) => name === call.name);

/** Starts a round. A call that cannot run gets its error at once, for the model to correct. */
export function openRound(loop: Loop, asked: ModelCall[], moment: Moment): Loop {
  const calls = asked.map(({ id, name, arguments: given = {} }, ordinal): Call => {
    return {
      id: callIdOf(loop.id, loop.step, ordinal),
      model_id: id,
      name,
      arguments: given,
      classification: classificationOf(loop),
      status: 'new',
      since: moment.at,
    };
  });
  let next = { ...loop, calls };
  for (const [ordinal, call] of calls.entries()) {
    const fault =
      ordinal < MAX_CALLS
        ? faultIn(next, call, asked[ordinal]?.invalid_arguments)
        : `make at most ${MAX_CALLS} calls at once`;
    if (fault) next = close(next, call, { error: fault }, moment);
  }
  return next;
}

function faultIn(loop: Loop, call: Call, unreadable?: string): string | undefined {
  const tool = toolOf(loop, call);
  if (!tool) {
    const names = loop.tools.map(({ name }) => name).join(', ');
    return `there is no tool called ${clip(call.name, 100)}. ${names ? `Use one of: ${names}.` : 'Answer without tools.'}`;
  }
  const fault = unreadable ?? checkArguments(tool.parameters, call.arguments);
  return fault && `the call was not run, because its arguments are not valid: ${fault}. Correct them and call again.`;
}

/** Sends each new call to its tool, or first to a person. */
export function startCalls(loop: Loop, moment: Moment): Loop {
  return loop.calls.reduce((next, call) => {
    const tool = toolOf(loop, call);
    if (call.status !== 'new' || !tool) return next;
    const isHeld = tool.approval_required || (tool.ceiling && isAbove(call.classification, tool.ceiling));
    if (isHeld && !call.approved_by) return ask(next, call, `${call.name} needs approval`, moment);
    const limit = tool.timeout_ms ? { deadline: after(moment.now, tool.timeout_ms) } : { budget: budgetShare(loop) };
    return replace(next, { ...call, status: 'running', since: moment.at, ...limit });
  }, loop);
}

/** One approval lets a call pass a ceiling too, so whoever approves is always told what would leave. */
export function ask(loop: Loop, call: Call, why: string, { at, now, rules }: Moment): Loop {
  const { ceiling } = toolOf(loop, call) ?? {};
  const reason = ceiling
    ? `${why}: it goes to a partner that is cleared for ${ceiling} data, and the agent has read ${call.classification} data`
    : why;
  const asking = {
    ...call,
    status: 'asking' as const,
    reason,
    since: at,
    deadline: after(now, rules.approval_timeout),
  };
  return { ...replace(loop, asking), approvals_asked: (loop.approvals_asked ?? 0) + 1 };
}

export function takeResult(loop: Loop, result: ToolResult, moment: Moment): Loop | undefined {
  const call = loop.calls.find(
    ({ id, status }) => status === 'running' && [result.call_id, result.execution_id].includes(id),
  );
  if (!call) return undefined;
  if (result.waiting) {
    const { reason, until } = result.waiting;
    const deadline = after(until, toolOf(loop, call)?.timeout_ms ?? 0);
    return call.question ? undefined : replace(loop, { ...call, question: clip(reason, 5000), deadline });
  }
  if (result.error?.startsWith(APPROVAL_REQUIRED)) {
    // Once the call is approved, this can only be a copy of the answer that asked for that.
    if (call.approved_by) return undefined;
    return ask(loop, call, clip(result.error.slice(APPROVAL_REQUIRED.length), 1000), moment);
  }
  const spent = call.budget && Spent.safeParse(result.metadata).data;
  // A sub-task's result says what the sub-task had read.
  const declared =
    call.budget && result.classification ? undefined : (toolOf(loop, call)?.classification ?? UNDECLARED);
  const read = { ...loop, classification: highest(classificationOf(loop), declared, result.classification) };
  return close(spent ? spend(read, spent) : read, call, result, moment);
}

export function spend(loop: Loop, { tokens_in, tokens_out, cost }: z.infer<typeof Spent>): Loop {
  const total = cost ? (loop.cost ?? 0) + cost : loop.cost;
  return { ...loop, tokens_in: loop.tokens_in + tokens_in, tokens_out: loop.tokens_out + tokens_out, cost: total };
}

/** A decision counts only for the exact call that is waiting, and only once. */
export function takeDecision(loop: Loop, checked: CheckedDecision, moment: Moment): Loop | undefined {
  const { call_id, execution_id = call_id, decision, modified_arguments, reason } = checked;
  const by = checked.principal.id;
  const call = loop.calls.find(({ id, status }) => status === 'asking' && id === call_id && id === execution_id);
  if (!call) return undefined;
  if (decision === 'reject') {
    const error = `approval_rejected: ${by} refused this call${reason ? `: ${reason}` : '.'}`;
    return close(loop, call, { error }, moment);
  }
  const changes = modified_arguments && { arguments: modified_arguments, modified: true };
  const approved: Call = { ...call, ...changes, status: 'new', deadline: undefined, approved_by: by };
  const fault = faultIn(loop, approved);
  return fault ? close(loop, approved, { error: fault }, moment) : replace(loop, approved);
}

/** Ends the calls whose time has run out. An approval that nobody gave is a refusal. */
export function expireCalls(loop: Loop, moment: Moment): Loop {
  return loop.calls.reduce((next, call) => {
    if (!hasPassed(givesUpAt(call), moment.at)) return next;
    const error =
      call.status === 'asking'
        ? 'approval_rejected: nobody approved this call in time, so it was not run.'
        : 'the tool did not answer in time. Its outcome is unknown: it may or may not have acted.';
    return close(next, call, { error }, moment);
  }, loop);
}

function close(
  loop: Loop,
  call: Call,
  outcome: Pick<ToolResult, 'content' | 'error' | 'stop_loop'>,
  moment: Moment,
): Loop {
  const { content, error } = outcome;
  const stop_loop = !error && outcome.stop_loop;
  // Together, a round's results take at most half of what the model can read.
  const room = Math.floor((2 * usableTokens(loop, moment.rules)) / loop.calls.length);
  const text = error ? `Tool error: ${error}` : content || '(empty result)';
  const note = call.modified
    ? `[${call.approved_by} changed the arguments to ${JSON.stringify(call.arguments)}]\n`
    : '';
  const result = stop_loop ? text : clip(note + text, room);

  const done: Call = {
    ...call,
    status: 'done',
    deadline: undefined,
    result,
    is_error: error ? true : undefined,
    stop_loop,
  };
  const step = {
    step_type: 'tool_call' as const,
    call_id: call.id,
    tool_name: call.name,
    tool_arguments: call.arguments,
    approved_by: call.approved_by,
    ...(error ? { error: result } : { tool_result: result }),
  };
  return recordStep(replace(loop, done), call.since, step, moment);
}

function replace(loop: Loop, call: Call): Loop {
  return { ...loop, calls: loop.calls.map((each) => (each.id === call.id ? call : each)) };
}
