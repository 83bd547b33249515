import {
  type AuditEvent,
  type Authority,
  DAY_MS,
  deriveId,
  type Outgoing,
  type ParleyError,
  type Received,
  refuseLarger,
  type Sent,
  subjects,
} from '@parley/protocol';
import type { Data } from '../checks/share.ts';
import { dataIn, writeContent } from '../envelope/content.ts';
import { contentRoom } from '../envelope/seal.ts';
import { type Agreement, termsOf } from '../policy/policy.ts';
import { timeAt } from '../time.ts';
import type { Context } from './context.ts';

/** How long anything but a request waits for a partner that is away, if the bus keeps it that long. */
const KEPT_MS = 7 * DAY_MS;

export const isInTime = (request: Sent, answer: Received) =>
  Date.parse(answer.received_at) <= Date.parse(request.expires_at);

export function authorityOf(agreement: Agreement) {
  const { partner, contract, operation } = agreement;
  return { partner: partner.id, contract: contract.ref, terms: termsOf(agreement), operation: operation.name };
}

/** Content for an envelope. It throws for data that the bridge cannot carry, or that a gateway would not read. */
export function contentOf(
  { maxBytes, keys }: Context,
  data: Data,
  proofs?: object,
  traceparent?: string,
): { text: string; digest: string } {
  const content = writeContent(data, proofs, traceparent);
  refuseLarger(Buffer.byteLength(content.text), contentRoom(maxBytes, keys()));
  dataIn(content.text);
  return content;
}

/** An envelope's times, from now. It expires while the bus still has it, even if that is sooner than `wanted`. */
export function lifetime({ retention }: Pick<Context, 'retention'>, wanted = KEPT_MS) {
  const now = Date.now();
  return { issued_at: timeAt(now), expires_at: timeAt(now + Math.min(wanted, 0.9 * retention)) };
}

/** An envelope about an earlier one, under the same authority. */
export function replyTo(context: Context, earlier: Sent | Received, kind: string, more: Partial<Sent>): Sent {
  const { id, did, group, partner, actor, contract, terms, operation, purpose, policy_version, loop_id } = earlier;
  return {
    id: deriveId(kind, context.keys().did, did, id),
    kind,
    in_reply_to: id,
    did,
    group,
    partner,
    actor,
    contract,
    terms,
    operation,
    purpose,
    policy_version,
    loop_id,
    ...lifetime(context),
    ...more,
  };
}

/** One party's signature of a request that both must sign. It is of no use once the request has expired. */
export const signatureOf = ({ digest, expires_at }: Sent | Received) => ({ ...writeContent({ digest }), expires_at });

export function refusalOf(
  context: Context,
  refused: Received,
  { code, message }: Pick<ParleyError, 'message'> & { code?: string },
): Sent {
  const request = refused.kind === 'response' ? refused.in_reply_to : undefined;
  const content = writeContent({ code, reason: message, request });
  return replyTo(context, refused, 'refusal', { code, refuses_answer_to: request, ...content });
}

/** An event under the authority of an envelope, or of a call that never became one. */
export function audit(type: string, about: Authority & { id: string }, more: Partial<AuditEvent> = {}): Outgoing {
  const { actor, partner, contract, terms, operation, purpose, classification, policy_version, loop_id, call_id } =
    about;
  return subjects.auditEvent.message({
    id: deriveId(type, partner, about.id),
    type,
    exchange_id: about.id,
    actor,
    partner,
    contract,
    terms,
    operation,
    purpose,
    classification,
    policy_version,
    loop_id,
    call_id,
    ...more,
  });
}
