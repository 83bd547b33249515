import { type Authority, isObject, type Received, type Sent, subjects, tryParse } from '@parley/protocol';
import { CHECKPOINT, peekHead } from '../proofs/signed-head.ts';
import { asCode, type Draft, rule } from './draft.ts';
import type { Facts } from './record.ts';

const MAX_CHECKPOINT_LENGTH = 2048;

export const exchangeRules = [
  rule(subjects.exchangeSent, (sent) => {
    const { text, chain, call } = sent;
    return {
      ...entry(sent, 'sent', { consent: sent.consent?.id, chain: chain?.map((link) => `${link.class}:${link.id}`) }),
      call_id: sent.call_id ?? call?.id,
      tool: call?.name,
      content: text === undefined ? undefined : { text },
    };
  }),

  rule(subjects.exchangeReceived, (received) => {
    const { text, jws, refused, receipt_for, server } = received;
    return {
      ...entry(received, 'received', { receipt_for, role: server?.agent }),
      tool: server?.tool,
      refused: refused === undefined ? undefined : true,
      content: (text ?? jws ?? refused) === undefined ? undefined : { text, jws, refused },
    };
  }),
];

export const eventRules = [
  rule(subjects.registration, ({ type, entity_id, agent_did, registration_id, code, error }) => ({
    type: `directory.${type}`,
    code: asCode(code),
    details: { entity_id, agent_did, registration_id },
    content: error && { error },
  })),
  rule(subjects.auditEvent, ({ id, type, exchange_id, details, content, ...authority }) => ({
    type,
    ...authorityOf(authority),
    exchange_id,
    details,
    content,
  })),
];

/** Whether a record is of a request or an answer. Only those earn a partner a checkpoint, or two meshes would never rest. */
export function isCall({ type, source }: Pick<Facts, 'type' | 'source'>): boolean {
  return source?.stream === subjects.exchangeSent.stream && /^(request|response|refusal)\./.test(type);
}

function entry(exchange: Sent | Received, way: 'sent' | 'received', more: Draft['details']): Draft {
  const { id, kind, in_reply_to, did, group, issued_at, expires_at, digest, latency_ms, text } = exchange;
  return {
    type: `${exchange.refuses_answer_to ? 'response_refusal' : asCode(kind)}.${way}`,
    ...authorityOf(exchange),
    exchange_id: exchange.refuses_answer_to ?? in_reply_to ?? id,
    latency_ms,
    checkpoint: kind === 'checkpoint' ? checkpointIn(text) : undefined,
    details: { envelope_id: id, did, group, issued_at, expires_at, digest, ...more },
  };
}

/** Each is named, so that a field that the messages gain is not kept for good by accident. */
function authorityOf(message: Authority): Authority {
  const { actor, partner, contract, terms, operation, purpose, classification, policy_version } = message;
  const { approved_by, loop_id, call_id, fields, code } = message;
  return {
    actor,
    partner,
    contract,
    terms,
    operation,
    purpose,
    classification,
    policy_version,
    approved_by,
    loop_id,
    call_id,
    fields,
    code: asCode(code),
  };
}

function checkpointIn(text = ''): string | undefined {
  const body = tryParse(text);
  const jws = isObject(body) && isObject(body.data) ? body.data.checkpoint : undefined;
  return typeof jws === 'string' && jws.length <= MAX_CHECKPOINT_LENGTH && peekHead(jws, CHECKPOINT) ? jws : undefined;
}
