import {
  A2A_GROUP,
  type Classification,
  EnvelopeId,
  highest,
  ParleyError,
  parseAs,
  type Received,
  UNDECLARED,
} from '@parley/protocol';
import { z } from 'zod';
import { admit } from '../checks/admit.ts';
import { claimsOn, requireBounds, verifyClaims } from '../checks/claims.ts';
import { fieldNames } from '../checks/fields.ts';
import { hasSharingRule, isUnder } from '../checks/message-checks.ts';
import { checkStanding, findAgreement, requireNoEnvelope } from '../checks/partner-checks.ts';
import { runChecks } from '../checks/run-checks.ts';
import type { Data } from '../checks/share.ts';
import { WithdrawalNotice } from '../consent/consent-file.ts';
import type { Claims } from '../envelope/claims.ts';
import { dataIn, proofsIn } from '../envelope/content.ts';
import type { Agreement, Partner } from '../policy/policy.ts';
import { msSince } from '../time.ts';
import type { Context } from './context.ts';
import { authorityOf } from './entries.ts';
import { requireUnrevoked } from './recheck.ts';
import { subjectOfRequest } from './require-consent.ts';

const Code = z.string().regex(/^\w{1,64}$/);

/** No contract covers these, so they may carry nothing else. */
const NOTICES: Record<'checkpoint' | 'keys' | 'withdrawal', z.ZodType> = {
  checkpoint: z.strictObject({ checkpoint: z.string().max(2048) }),
  keys: z.strictObject({ version: z.int() }),
  withdrawal: WithdrawalNotice,
};

type Stated = Pick<
  Claims,
  'kind' | 'in_reply_to' | 'contract' | 'operation' | 'purpose' | 'classification' | 'received'
>;

export interface Hearing extends Context {
  partner: Partner;
  claims: Stated;
  /** Opens its content, or throws. */
  read(): Promise<{ text: string; data: Data }>;
  entry: Received;
  countRequest(partner: Partner): Promise<void>;
  /** Adds to the envelope's entry, which is stored even if it is then refused. */
  note(facts: Partial<Received>): void;
}

/** Holds an authentic envelope against the policy, and against the request that it is about. It throws to refuse it. */
export async function judge(hearing: Hearing): Promise<void> {
  const { claims, note } = hearing;
  // Even a partner out of standing may say that it has its refusal.
  if (claims.kind === 'receipt') return note({ receipt_for: claims.received?.map(({ id }) => id) });
  if (claims.kind === 'request') return judgeRequest(hearing);
  if (claims.kind === 'confirmation') return judgeConfirmation(hearing);
  if (claims.kind !== 'checkpoint' && claims.kind !== 'keys' && claims.kind !== 'withdrawal')
    return judgeAnswer(hearing);
  // A withdrawal is likeliest when a partnership ends, and can only ask that less is kept.
  if (claims.kind !== 'withdrawal') await requireStanding(hearing);
  parseAs(NOTICES[claims.kind], (await open(hearing)).data);
}

async function requireStanding(hearing: Hearing): Promise<void> {
  checkStanding(hearing.partner);
  await requireUnrevoked(hearing, hearing.entry.actor, hearing.partner);
}

async function open({ read, note }: Hearing): Promise<{ text: string; data: Data }> {
  const content = await read();
  note({ text: content.text });
  return content;
}

function need<Key extends keyof Stated>(claims: Stated, key: Key): NonNullable<Stated[Key]> {
  const value = claims[key];
  if (value !== undefined && value !== null) return value;
  throw new ParleyError('invalid_message', `A ${claims.kind} needs the claim ${key}. Add it.`);
}

async function judgeRequest(hearing: Hearing): Promise<void> {
  const { claims, partner, note } = hearing;
  await requireStanding(hearing);
  await hearing.countRequest(partner);
  const contract = need(claims, 'contract');
  const operation = need(claims, 'operation');
  const agreement = findAgreement(partner, { contract, operation, isTheirs: false });
  note(authorityOf(agreement));
  if (hearing.entry.group === A2A_GROUP) requireNoEnvelope(agreement.operation);

  const { text, data } = await open(hearing);
  const labels = { purpose: need(claims, 'purpose'), classification: need(claims, 'classification') };
  const classification = admit(agreement, { part: 'request', data, ...labels });
  requireBounds(agreement, data);
  verifyClaims(
    agreement,
    { part: 'request', id: hearing.entry.id, request: data, prover: partner.did },
    proofsIn(text),
  );
  const server = await serverFor(hearing, agreement);
  const subject = await subjectOfRequest(hearing, hearing.entry, agreement, data);
  note({ classification, fields: { shared: fieldNames(data) }, server, subject });
}

/** Who will serve a request. Work whose answer could never go out is not started. */
async function serverFor({ tools }: Context, agreement: Agreement): Promise<Received['server']> {
  const { partner, operation } = agreement;
  const { agent, tool } = partner.operations.get(operation.name) ?? {};
  runChecks([hasSharingRule], agreement);
  if (agent) return { agent };

  const offer = (await tools()).find(({ name }) => name === tool);
  if (!offer || offer.approval_required) {
    throw new ParleyError('operation_failed', "Nothing can serve the operation now. Tell the provider's operator.");
  }
  const classification: Classification = highest(offer.classification ?? UNDECLARED, operation.classification);
  runChecks([isUnder(partner.classification_ceiling, 'classification_ceiling')], { ...agreement, classification });
  return { tool, classification };
}

const unknownRequest = (what: string) => new ParleyError('unknown_request', `${what}. Check in_reply_to.`);

async function judgeConfirmation(hearing: Hearing): Promise<void> {
  const { claims, partner, ledger } = hearing;
  await requireStanding(hearing);
  const id = need(claims, 'in_reply_to');
  const [request, ours] = await Promise.all([
    ledger.received.find(partner.did, 'request', id),
    ledger.sent.find(partner.did, 'countersignature', id),
  ]);
  if (!request || !ours) throw unknownRequest('No such request has been countersigned');
  hearing.note({
    contract: request.contract,
    terms: request.terms,
    operation: request.operation,
    purpose: request.purpose,
  });
  requireDigest((await open(hearing)).data, request.digest);
}

async function judgeAnswer(hearing: Hearing): Promise<void> {
  const { claims, partner, ledger, note } = hearing;
  const id = need(claims, 'in_reply_to');
  const request = await ledger.sent.find(partner.did, 'request', id);
  if (request) {
    const { contract, terms, operation, purpose, loop_id, call_id, issued_at } = request;
    const latency_ms = claims.kind === 'countersignature' ? undefined : msSince(issued_at);
    note({ contract, terms, operation, purpose, loop_id, call_id, latency_ms });
  }
  await requireStanding(hearing);
  const { text, data } = await open(hearing);
  if (claims.kind === 'refusal') return noteRefusal(hearing, data, id);

  const { contract, operation = '', purpose = '', classification: asked } = request ?? {};
  if (!request || claims.contract?.digest !== contract?.digest || claims.operation !== operation) {
    throw unknownRequest('No such request was made under that contract and operation');
  }
  const agreement = findAgreement(partner, { contract, operation, isTheirs: true });
  if (claims.kind === 'countersignature') return requireDigest(data, request.digest);
  if (agreement.operation.countersign && !(await ledger.sent.find(partner.did, 'confirmation', id))) {
    throw unknownRequest('The request needs both parties to sign, and has not been confirmed');
  }
  const message = { part: 'response' as const, data, purpose, classification: need(claims, 'classification'), asked };
  const classification = admit(agreement, message);
  if (claimsOn(agreement, 'response').length) {
    const sent = dataIn((await ledger.sent.whole(partner.did, 'request', id))?.text);
    verifyClaims(agreement, { part: 'response', id, request: sent, prover: partner.did }, proofsIn(text));
  }
  note({ classification, fields: { shared: fieldNames(data) } });
}

async function noteRefusal({ partner, ledger, note }: Hearing, data: Data, refusedId: string): Promise<void> {
  note({ code: Code.safeParse(data.code).data ?? 'internal' });
  const request = EnvelopeId.safeParse(data.request).data;
  const ours = request === undefined ? undefined : await ledger.sent.find(partner.did, 'response', request);
  if (ours?.id !== refusedId) return;
  note({ refuses_answer_to: request, contract: ours.contract, terms: ours.terms, operation: ours.operation });
}

function requireDigest(data: Data, digest: string | undefined): void {
  if (data.digest === digest) return;
  throw new ParleyError(
    'bad_signature',
    "What was signed is not the request. Give the request's digest as data.digest.",
  );
}
