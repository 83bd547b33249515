import {
  APPROVAL_REQUIRED,
  Chain,
  deriveId,
  type Outgoing,
  ParleyError,
  type Principal,
  type Sent,
  subjects,
  type ToolCall,
  UNDECLARED,
} from '@parley/protocol';
import type { Delivery } from '@parley/runtime';
import { proveClaims, requireBounds } from '../checks/claims.ts';
import { findAgreement, findPartner, requireNoEnvelope } from '../checks/partner-checks.ts';
import { release } from '../checks/release.ts';
import { refusalIn } from '../checks/run-checks.ts';
import { refuseLongChain } from '../envelope/open.ts';
import { encryptionKey } from '../envelope/seal.ts';
import { type Agreement, groupTo } from '../policy/policy.ts';
import { breakerOf, MAX_FAILURES } from '../state/breaker.ts';
import { timeAt } from '../time.ts';
import type { Context } from './context.ts';
import { traceForPartner } from './cross-trace.ts';
import { type Call, endCall, failCall, fallBack } from './end-call.ts';
import { audit, authorityOf, contentOf, lifetime } from './entries.ts';
import { requireUnrevoked } from './recheck.ts';
import { subjectOfCall, underConsent } from './require-consent.ts';

const BREAKER_OPEN = {
  code: 'breaker_open',
  words: `The call was not sent, because the partner failed ${MAX_FAILURES} times in a row. Try again later.`,
};

/** Turns a call of a partner's tool into a request in the outbox, or into the reason why it is not sent. */
export async function callPartner(context: Context, call: ToolCall, { repeat }: Delivery): Promise<Outgoing[]> {
  const [partnerId = '', ...rest] = call.name.split('__');
  const policy = await context.directory.current();
  const did = policy.partners.get(partnerId)?.did;
  const id = deriveId('request', context.keys().did, call.loop_id, call.id, call.idempotency_key);
  if (repeat && did && (await context.ledger.sent.find(did, 'request', id))) return [];

  const about = {
    id,
    actor: actorOf(call, context.self),
    partner: partnerId,
    operation: rest.join('__'),
    policy_version: policy.version,
    classification: call.classification ?? UNDECLARED,
    loop_id: call.loop_id,
    call_id: call.id,
    approved_by: call.approved_by,
    purpose: call.purpose,
    call: { id: call.id, execution_id: call.execution_id, name: call.name, trace_id: call.trace_id },
  };
  try {
    const agreement = findAgreement(findPartner(policy, partnerId), { operation: about.operation, isTheirs: true });
    const { partner, operation } = agreement;
    await requireUnrevoked(context, about.actor, partner);
    about.purpose ??= partner.calls.get(operation.name)?.purpose ?? operation.purposes[0];
    // From here on, a refusal is audited under the contract too.
    Object.assign(about, authorityOf(agreement));
    const request = requestFor(context, agreement, call, about);
    const subject = await subjectOfCall(context, request, agreement, call);
    const timely = subject?.hasWaited ? request : byDeadline(request, call);
    if (!(await breakerOf(context.directory, partner, operation.name).admits())) {
      return [audit('release.refused', about, { code: BREAKER_OPEN.code }), ...fallBack(about, partner, BREAKER_OPEN)];
    }
    return [subjects.exchangeSent.message(subject ? await underConsent(context, timely, subject.id, partner) : timely)];
  } catch (error) {
    return refuse(about, refusalIn(error));
  }
}

function requestFor(context: Context, agreement: Agreement, call: ToolCall, about: Call): Sent {
  const { partner, operation } = agreement;
  const pseudonym = (value: string) => context.keys().pseudonym(partner.did, value);
  const { data, fields, classification } = release(agreement, {
    part: 'request',
    data: call.arguments ?? {},
    purpose: about.purpose ?? '',
    classification: about.classification ?? UNDECLARED,
    isApproved: call.approved_by !== undefined,
    pseudonym,
  });
  const chain = chainOf(about.actor, pseudonym);
  refuseLongChain(chain);
  if (partner.groups.length) encryptionKey(context.directory.keysOf(partner));
  else requireNoEnvelope(operation);

  requireBounds(agreement, data);
  const claiming = { part: 'request' as const, id: about.id, request: data, prover: context.keys().did };
  const proofs = proveClaims(agreement, claiming, call.arguments ?? {}, context.keys().seedFor);

  const traceparent = context.bus.tracer?.current();
  return {
    ...about,
    kind: 'request',
    partner: partner.id,
    did: partner.did,
    group: groupTo(partner),
    ...lifetime(context, operation.max_latency),
    classification,
    fields,
    chain,
    traceparent,
    ...contentOf(context, data, proofs, traceForPartner(context, partner, traceparent)),
  };
}

function byDeadline(request: Sent, { deadline = request.expires_at }: ToolCall): Sent {
  const expires = Math.min(Date.parse(request.expires_at), Date.parse(deadline));
  if (expires > Date.now()) return { ...request, expires_at: timeAt(expires) };
  throw new ParleyError('timeout', 'Its deadline had passed. Make it again.');
}

function actorOf({ principal, role }: ToolCall, self: Principal): Principal {
  const actor = principal ?? { ...self, id: 'bus' };
  return role ? { ...actor, chain: [...actor.chain, { class: 'agent', id: role }] } : actor;
}

/** The partner, and its group, learn the names of this organisation's agents and of nobody else. */
function chainOf({ class: kind, id, chain }: Principal, pseudonym: (value: string) => string): Chain {
  return [{ class: kind, id }, ...chain].map((link) => {
    const isOwnAgent = link.class === 'agent' && !link.id.includes('/') && Chain.safeParse([link]).success;
    return isOwnAgent ? link : { class: link.class, id: pseudonym(link.id) };
  });
}

function refuse(call: Call, { code, message }: ParleyError): Outgoing[] {
  const mayAsk = code === 'above_ceiling' && call.loop_id;
  // A call that asks for approval comes again, and may then be refused for something else.
  const event = audit('release.refused', call, { code, id: deriveId('refused', call.id, code) });
  if (!mayAsk) return [event, ...failCall(call, { code, words: `The call was not sent. ${message}` })];
  return [
    event,
    ...endCall(call, { error: `${APPROVAL_REQUIRED}the request is above its ceiling`, error_kind: 'permission' }),
  ];
}
