import { z } from 'zod';
import { Answering, Granting } from '../../packages/gateway/src/index.ts';
import * as protocol from '../../packages/protocol/src/index.ts';
import { Subject } from '../../packages/subjects/src/index.ts';
import { Limit } from '../../services/agentic-dispatch/src/http/api.ts';
import { ApprovalRequest } from '../../services/agentic-dispatch/src/http/approvals.ts';
import { ListQuery, SignalRequest } from '../../services/agentic-dispatch/src/http/loops.ts';
import { RunRequest } from '../../services/agentic-dispatch/src/http/workflows.ts';
import { CompletionRequest } from '../../services/agentic-dispatch/src/openai/read-request.ts';
import { ExchangeRequest } from '../../services/control/src/exchange-token.ts';
import { LetterQuery } from '../../services/control/src/operator-routes.ts';
import { Revoking } from '../../services/control/src/revocations.ts';
import { Reviewing } from '../../services/control/src/subject-routes.ts';

export interface Operation {
  summary: string;
  query?: z.ZodObject;
  body?: z.ZodType;
  form?: z.ZodType;
  /** Unset, it is JSON that no schema describes. */
  answer?: z.ZodType;
  /** It can answer with server-sent events. */
  streams?: true;
}

const { UserMessage, UserResponse, LoopEntity, DeadLetter, Revocation, Id, Timestamp } = protocol;

const { principal, channel_type, timestamp, ...message } = UserMessage.shape;
const Sending = z.object({ wait: z.boolean().optional(), stream: z.boolean().optional() });
const Loop = LoopEntity.omit({ id: true, started_at: true, raw_subject: true, steps: true }).extend({
  loop_id: Id,
  created_at: Timestamp,
});
const Letter = DeadLetter.extend({ id: z.int(), state: z.enum(['can_be_retried', 'retried', 'final']) });
const sent = { query: Sending, answer: UserResponse, streams: true } as const;

/** What each route's table cannot say. Generating fails for a route that is missing here. */
export const operations: Record<string, Operation> = {
  'POST /agentic-dispatch/message': { summary: 'Send a message', body: z.object(message).partial(), ...sent },
  'GET /agentic-dispatch/loops': { summary: 'List loops and runs', query: ListQuery, answer: Loop.array() },
  'GET /agentic-dispatch/loops/:id': { summary: 'Get a loop', answer: Loop },
  'GET /agentic-dispatch/loops/:id/trajectory': { summary: "Get a loop's steps", answer: protocol.Trajectory },
  'POST /agentic-dispatch/loops/:id/signal': { summary: 'Cancel, pause or resume', body: SignalRequest },
  'POST /agentic-dispatch/loops/:id/approval': { summary: 'Decide on a waiting call', body: ApprovalRequest },
  'GET /agentic-dispatch/approvals': {
    summary: 'List waiting calls',
    query: z.object({ limit: Limit }),
    answer: protocol.PendingApproval.extend({ loop_id: Id }).array(),
  },
  'GET /agentic-dispatch/workflows': { summary: 'List workflows', answer: protocol.WorkflowList.shape.workflows },
  'POST /agentic-dispatch/workflows/:id/runs': {
    summary: 'Run a workflow',
    body: RunRequest.omit({ workflow: true }),
    ...sent,
  },
  'GET /agentic-dispatch/runs/:id': { summary: 'Get a run with its steps' },
  'GET /agentic-dispatch/activity': { summary: 'Follow loops', streams: true },
  'GET /agentic-dispatch/commands': { summary: 'List chat commands' },
  'GET /agentic-dispatch/health': { summary: "Get dispatch's health" },
  'GET /agentic-dispatch/debug/state': { summary: 'Get unfinished loops and routing settings' },
  'POST /v1/chat/completions': { summary: "Ask an agent, in OpenAI's terms", body: CompletionRequest, streams: true },
  'GET /v1/models': { summary: 'List agents as models' },
  'GET /v1/models/:id': { summary: 'Get an agent as a model' },
  'GET /control/whoami': {
    summary: 'Get the caller',
    answer: protocol.Principal.extend({ acting_as: protocol.IdentityClass }),
  },
  'POST /control/token': { summary: 'Delegate, by RFC 8693. The token goes in subject_token', form: ExchangeRequest },
  'GET /control/revocations': { summary: 'List revocations', answer: Revocation.array() },
  'POST /control/revocations': { summary: 'Revoke', body: Revoking, answer: Revocation },
  'DELETE /control/revocations/:class/:id': { summary: 'Lift a revocation', answer: Revocation },
  'POST /control/subjects': { summary: 'Load subjects', body: Subject.array() },
  'DELETE /control/subjects/:id': { summary: 'Remove a subject' },
  'POST /control/subjects/resolve': {
    summary: 'Match a description to a subject',
    body: Subject.omit({ user: true }).partial(),
  },
  'GET /control/reviews': { summary: 'List uncertain matches' },
  'POST /control/reviews/:id': { summary: 'Decide an uncertain match', body: Reviewing },
  'GET /control/subjects/:subject/consents': { summary: "List a subject's consents and open requests" },
  'POST /control/subjects/:subject/consents': { summary: 'Grant a consent', body: Granting },
  'DELETE /control/subjects/:subject/consents/:id': { summary: 'Withdraw a consent' },
  'POST /control/subjects/:subject/requests/:id': { summary: 'Answer a request for consent', body: Answering },
  'GET /control/partners': { summary: 'List partners, contracts and groups' },
  'GET /control/audit': { summary: 'Search the audit log', query: protocol.AuditSearch },
  'GET /control/audit/content': { summary: "Get a record's content", query: protocol.ContentQuery },
  'POST /control/audit/verify': { summary: 'Verify the stored audit log' },
  'GET /control/dead-letters': {
    summary: 'List dead letters',
    query: LetterQuery,
    answer: Letter.omit({ body_base64: true }).array(),
  },
  'GET /control/dead-letters/:id': { summary: 'Get a dead letter', answer: Letter },
  'POST /control/dead-letters/:id/retry': { summary: 'Publish its message again', answer: Letter },
};
