import { ApprovalPending, ApprovalResponse, CheckedDecision } from './approval-messages.ts';
import { AuditCheckpoint, AuditEvent, Erasure } from './audit-messages.ts';
import { DeadLetter } from './dead-letter.ts';
import { defineSubject } from './define-subject.ts';
import { RegistrationEvent } from './directory-messages.ts';
import { placeOf, Received, Sent } from './exchange-messages.ts';
import { deriveId, encodeId } from './ids.ts';
import {
  Abort,
  ContextEvent,
  Forget,
  LoopCompleted,
  LoopCreated,
  LoopFailed,
  loopIdFor,
  Signal,
  TaskMessage,
  Wake,
} from './loop-messages.ts';
import { AgentRequest, AgentResponse } from './model-messages.ts';
import { SLIM_CHANNEL } from './principal.ts';
import { channelTail, requestToken, wireToken } from './subject-tokens.ts';
import { ToolAnnouncement, ToolCall, ToolResult } from './tool-messages.ts';
import { turnIdOf, UserMessage, UserResponse } from './user-messages.ts';

/** A loop ends once, so its completed, cancelled and failed events share one id. */
export const finalEventId = (event: { loop_id: string; task_id: string }) =>
  deriveId('final', event.loop_id, event.task_id);

const taskIds = (task: TaskMessage) =>
  task.channel_type === SLIM_CHANNEL && task.channel_id && !task.message_id
    ? [SLIM_CHANNEL, task.channel_id]
    : [task.task_id];

const entryPlace = ({ did, kind, id, in_reply_to }: Sent | Received) => placeOf(did, kind, in_reply_to ?? id);

/** Every family of subjects that a stream stores. */
export const subjects = {
  userMessage: defineSubject({
    stream: 'USER',
    prefix: 'user.message',
    schema: UserMessage,
    categories: ['user_message'],
    ids: (message) => [message.channel_type, message.channel_id],
    // The channel type is always exactly one token, because NATS permissions tell channels apart by it.
    agrees: (tail, message) => tail === channelTail(message) || tail === channelTail(message, true),
    messageId: turnIdOf,
  }),
  userResponse: defineSubject({
    stream: 'USER',
    prefix: 'user.response',
    schema: UserResponse,
    categories: ['user_response'],
    ids: (response) => [response.channel_type, response.channel_id],
    tail: (response) => channelTail(response, response.raw_subject),
    messageId: (response) => requestToken(response.response_id),
    since: (response) => response.timestamp,
    abridge: true,
  }),
  agentTask: defineSubject({
    stream: 'AGENT',
    prefix: 'agent.task',
    port: 'agent-task-any',
    schema: TaskMessage,
    categories: ['task'],
    ids: taskIds,
    // Producers name task subjects freely. Only a group's subject makes a claim, and it must be true.
    agrees: (tail, task) =>
      !tail.startsWith(`${SLIM_CHANNEL}.`) ||
      (task.channel_type === SLIM_CHANNEL && tail === `${SLIM_CHANNEL}.${encodeId(task.channel_id ?? '')}`),
    messageId: (task) => deriveId('task', loopIdFor(task), task.task_id),
  }),
  agentSignal: defineSubject({
    stream: 'AGENT',
    prefix: 'agent.signal',
    port: 'agent-signal-any',
    schema: Signal,
    categories: ['signal', 'signal_message'],
    ids: (signal) => [signal.loop_id],
    messageId: (signal) => deriveId('signal', signal.signal_id ?? JSON.stringify(signal)),
  }),
  /** A user's signal, for agentic-dispatch to check and pass on. */
  userSignal: defineSubject({
    stream: 'USER',
    prefix: 'user.signal',
    schema: Signal,
    categories: ['signal'],
    ids: (signal) => [signal.loop_id],
    messageId: (signal) => deriveId('user-signal', signal.signal_id ?? JSON.stringify(signal)),
  }),
  agentAbort: defineSubject({
    stream: 'AGENT',
    prefix: 'agent.abort',
    schema: Abort,
    categories: ['abort'],
    ids: (abort) => [abort.loop_id],
    messageId: (abort) => deriveId('abort', abort.loop_id),
  }),
  agentForget: defineSubject({
    stream: 'AGENT',
    prefix: 'agent.forget',
    schema: Forget,
    categories: ['forget'],
    ids: (forget) => [forget.loop_id],
    messageId: (forget) => deriveId('forget', forget.loop_id, forget.call_id),
  }),
  approvalPending: defineSubject({
    stream: 'AGENT',
    prefix: 'agent.approval_pending',
    schema: ApprovalPending,
    categories: ['approval_pending'],
    ids: (pending) => [pending.loop_id],
    messageId: (pending) => deriveId('approval', pending.call_id),
  }),
  approvalResponse: defineSubject({
    stream: 'AGENT',
    prefix: 'agent.approval_response',
    schema: ApprovalResponse,
    categories: ['approval_response'],
    ids: (response) => [response.loop_id],
    messageId: (response) => deriveId('decision', JSON.stringify(response)),
  }),
  agentDecision: defineSubject({
    stream: 'AGENT',
    prefix: 'agent.decision',
    schema: CheckedDecision,
    categories: ['checked_decision'],
    ids: (decision) => [decision.call_id],
    tail: (decision) => wireToken(decision.call_id),
    // One for each call: of two that race, the stream keeps the first.
    messageId: (decision) => deriveId('checked-decision', decision.call_id),
  }),
  toolAnnounce: defineSubject({
    stream: 'TOOL_CATALOG',
    prefix: 'tool.announce',
    schema: ToolAnnouncement,
    categories: ['tool_announcement'],
    ids: (tool) => [tool.name],
    messageId: (tool) => deriveId('announce', JSON.stringify(tool)),
  }),
  agentWake: defineSubject({
    stream: 'AGENT',
    prefix: 'agent.wake',
    schema: Wake,
    categories: ['wake'],
    ids: (wake) => [wake.loop_id],
    messageId: (wake) => deriveId('wake', wake.loop_id, wake.cause),
  }),
  agentRequest: defineSubject({
    stream: 'AGENT',
    prefix: 'agent.request',
    port: 'agent-request-all',
    schema: AgentRequest,
    categories: ['request'],
    ids: (request) => [request.loop_id ?? request.request_id],
    agrees: () => true,
    messageId: (request) => deriveId('request', request.request_id),
  }),
  agentResponse: defineSubject({
    stream: 'AGENT',
    prefix: 'agent.response',
    port: 'agent-response-all',
    schema: AgentResponse,
    categories: ['response'],
    ids: (response) => [response.request_id],
    tail: (response) => requestToken(response.request_id),
    messageId: (response) => deriveId('response', response.request_id),
  }),
  toolExecute: defineSubject({
    stream: 'AGENT',
    prefix: 'tool.execute',
    port: 'tool-execute-all',
    schema: ToolCall,
    categories: ['tool_call'],
    ids: (call) => [call.name],
    messageId: (call) => deriveId('call', call.loop_id, call.id, call.approved_by),
    since: (call) => call.requested_at,
  }),
  toolResult: defineSubject({
    stream: 'AGENT',
    prefix: 'tool.result',
    port: 'tool-result-all',
    schema: ToolResult,
    categories: ['tool_result'],
    ids: (result) => [result.call_id],
    tail: (result) => wireToken(result.execution_id ?? result.call_id),
    // A result is matched by its call id, whatever its subject.
    agrees: () => true,
    messageId: (result) =>
      deriveId(
        result.waiting ? 'waiting' : 'result',
        result.loop_id,
        result.execution_id ?? result.call_id,
        result.approved_by,
      ),
  }),
  agentCreated: defineSubject({
    stream: 'AGENT',
    prefix: 'agent.created',
    schema: LoopCreated,
    categories: ['loop_created'],
    ids: (event) => [event.loop_id],
    messageId: (event) => deriveId('created', event.loop_id),
  }),
  agentComplete: defineSubject<LoopCompleted>({
    stream: 'AGENT',
    prefix: 'agent.complete',
    schema: LoopCompleted,
    categories: ['loop_completed', 'loop_cancelled'],
    category: (event) => (event.outcome === 'cancelled' ? 'loop_cancelled' : 'loop_completed'),
    ids: (event) => [event.loop_id],
    messageId: finalEventId,
  }),
  agentFailed: defineSubject<LoopFailed>({
    stream: 'AGENT',
    prefix: 'agent.failed',
    schema: LoopFailed,
    categories: ['loop_failed'],
    ids: (event) => [event.loop_id],
    messageId: finalEventId,
  }),
  contextCompaction: defineSubject({
    stream: 'AGENT',
    prefix: 'agent.context.compaction',
    schema: ContextEvent,
    categories: ['context_event'],
    ids: (event) => [event.loop_id],
    messageId: (event) => deriveId('context', event.loop_id, event.type, event.iteration),
  }),
  exchangeSent: defineSubject<Sent>({
    stream: 'EXCHANGES',
    prefix: 'exchange.sent',
    schema: Sent,
    categories: ['exchange_sent'],
    ids: (sent) => entryPlace(sent).split('.'),
    messageId: (sent) => `sent.${entryPlace(sent)}`,
    once: true,
  }),
  exchangeReceived: defineSubject<Received>({
    stream: 'EXCHANGES',
    prefix: 'exchange.received',
    schema: Received,
    categories: ['exchange_received'],
    ids: (received) => entryPlace(received).split('.'),
    messageId: (received) => `received.${entryPlace(received)}`,
    once: true,
  }),
  auditEvent: defineSubject({
    stream: 'AUDIT_EVENTS',
    prefix: 'audit.event',
    schema: AuditEvent,
    categories: ['audit_event'],
    ids: (event) => [event.id],
    messageId: (event) => deriveId('audit', event.id),
    once: true,
  }),
  auditCheckpoint: defineSubject({
    stream: 'AUDIT_EVENTS',
    prefix: 'audit.checkpoint',
    schema: AuditCheckpoint,
    categories: ['audit_checkpoint'],
    ids: (checkpoint) => [String(checkpoint.size)],
    messageId: (checkpoint) => deriveId('checkpoint', checkpoint.size),
    once: true,
  }),
  auditErase: defineSubject({
    stream: 'AUDIT_EVENTS',
    prefix: 'audit.erase',
    schema: Erasure,
    categories: ['erasure'],
    ids: (erasure) => [erasure.id],
    messageId: (erasure) => deriveId('erase', erasure.id),
    once: true,
  }),
  registration: defineSubject({
    stream: 'AUDIT_EVENTS',
    prefix: 'directory.registration',
    schema: RegistrationEvent,
    categories: ['registration_event'],
    ids: (event) => [event.type],
    messageId: (event) => event.id,
    since: (event) => event.timestamp,
    bare: true,
  }),
  deadLetter: defineSubject({
    stream: 'DEAD_LETTERS',
    prefix: 'dead',
    schema: DeadLetter,
    categories: ['dead_letter'],
    ids: (letter) => [letter.service],
    messageId: (letter) => deriveId('dead', letter.service, letter.subject, letter.sequence, letter.received_at),
    since: (letter) => letter.received_at,
    abridge: true,
  }),
};
