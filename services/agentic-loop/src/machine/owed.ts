import {
  approvalRequests,
  delegatedUntil,
  deriveId,
  earliest,
  HTTP_CHANNEL,
  identify,
  type Outgoing,
  questionOf,
  requestIdOf,
  routeOf,
  subjects,
} from '@parley/protocol';
import { requestTokens, summaryRequest } from './compact-history.ts';
import { subTask } from './delegate.ts';
import { type Call, isFinished, type Loop } from './loop.ts';
import { owedAtEnd } from './owed-at-end.ts';

/** The messages that must exist for a loop in this state. They follow from the state alone, so no outbox is stored. */
export function owed(loop: Loop): Outgoing[] {
  if (isFinished(loop)) return owedAtEnd(loop);
  const running = loop.calls.filter(({ status }) => status === 'running');
  return [
    ...(loop.request ? [modelRequest(loop, loop.request), ...compactionEvents(loop)] : []),
    ...running.map((call) => (call.budget ? subTask(loop, call) : toolCall(loop, call))),
    ...approvalRequests(loop),
    ...running.flatMap((call) => questionOf(loop, call)),
  ];
}

export function createdEvent(loop: Loop): Outgoing {
  const { max_iterations, context_request_id, started_at: created_at } = loop;
  return subjects.agentCreated.message({ ...identify(loop), max_iterations, context_request_id, created_at });
}

function modelRequest(loop: Loop, { cut, room = 0 }: NonNullable<Loop['request']>): Outgoing {
  const request = { request_id: requestIdOf(loop.id, loop.step), loop_id: loop.id, role: loop.role, model: loop.model };
  if (cut) {
    const max_tokens = Math.min(2048, Math.max(256, Math.floor(requestTokens(loop) / 8)));
    return subjects.agentRequest.message({
      ...request,
      capability: 'summarization',
      max_tokens,
      messages: summaryRequest(loop, cut, room),
    });
  }
  const instructions = loop.instructions.map((content) => ({ role: 'system' as const, content }));
  const tools = loop.tools.map(({ name, description, parameters }) => ({ name, description, parameters }));
  const { class: kind, via } = loop.principal;
  const isWatched = loop.message_id && !loop.parent_call_id && (kind === 'human' || via === HTTP_CHANNEL);
  return subjects.agentRequest.message({
    ...request,
    messages: [...instructions, ...loop.history, ...loop.turn],
    tools: tools.length ? tools : undefined,
    // A call that is forced in every round would never end.
    tool_choice: loop.iterations === 0 || loop.tool_choice?.mode === 'none' ? loop.tool_choice : undefined,
    stream_to: isWatched ? routeOf(loop) : undefined,
  });
}

function compactionEvents(loop: Loop): Outgoing[] {
  const event = { loop_id: loop.id, iteration: loop.iterations };
  const { step, tokens_saved } = loop.compacted ?? {};
  if (loop.request?.cut) return [subjects.contextCompaction.message({ ...event, type: 'compaction_starting' })];
  return step === loop.step - 1
    ? [subjects.contextCompaction.message({ ...event, type: 'compaction_complete', tokens_saved })]
    : [];
}

function toolCall(loop: Loop, call: Call): Outgoing {
  return subjects.toolExecute.message({
    id: call.id,
    execution_id: call.id,
    name: call.name,
    arguments: call.arguments,
    loop_id: loop.id,
    request_id: requestIdOf(loop.id, loop.step),
    call_ordinal: loop.calls.indexOf(call),
    idempotency_key: deriveId('idempotency', call.id, loop.started_at),
    principal: loop.principal,
    role: loop.role,
    purpose: loop.principal.proof?.purpose,
    classification: call.classification,
    metadata: loop.metadata,
    approved_by: call.approved_by,
    requested_at: call.since,
    deadline: earliest(call.deadline, delegatedUntil(loop)),
  });
}
