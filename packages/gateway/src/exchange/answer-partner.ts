import {
  highest,
  isObject,
  type Outgoing,
  ParleyError,
  parseJson,
  type Received,
  requestOfCall,
  type Sent,
  subjects,
  type ToolResult,
  UNDECLARED,
} from '@parley/protocol';
import { claimsOn, proveClaims } from '../checks/claims.ts';
import { release } from '../checks/release.ts';
import { refusalIn } from '../checks/run-checks.ts';
import type { Data } from '../checks/share.ts';
import { dataIn } from '../envelope/content.ts';
import type { Agreement, Policy } from '../policy/policy.ts';
import { msSince } from '../time.ts';
import type { Context } from './context.ts';
import { audit, contentOf, refusalOf, replyTo } from './entries.ts';
import { notAvailable, underConsent } from './require-consent.ts';
import { agreementFor } from './serve.ts';

/** What went wrong here is for the audit log. Its words could hold data, and its code would blame the request. */
const FAILED = new ParleyError(
  'operation_failed',
  "The operation failed, and may have acted. Give the provider's operator the id.",
);
const WITHHELD = new ParleyError(
  'above_ceiling',
  "The answer is above your ceiling, and was withheld. Ask the provider's operator.",
);
const DECLINED = new ParleyError(
  'approval_rejected',
  'Nobody at the provider approved it. Steps before that may have acted.',
);
const NOT_MET = new ParleyError(
  'claim_not_met',
  "The provider's figure is outside the range that the contract has it prove.",
);

/** What the partner is told of a failure with this code. */
const toldFor = (code: unknown) =>
  [WITHHELD, DECLINED, NOT_MET, notAvailable()].find((each) => each.code === code) ?? FAILED;

/** Turns the result of the work for a partner's request into its response, or into a refusal. */
export async function answerPartner(context: Context, result: ToolResult): Promise<Outgoing[]> {
  const asked = requestOfCall(result.call_id);
  const request = asked && (await context.ledger.received.find(asked.did, 'request', asked.id));
  if (!request?.server || !context.carries(request.group)) return [];

  const policy = await context.directory.current();
  const latency_ms = msSince(request.received_at);
  const facts = { latency_ms, policy_version: policy.version, call_id: result.call_id };
  const send = (sent: Sent) => subjects.exchangeSent.message({ ...sent, ...facts });
  const refuse = (error: ParleyError) => send(refusalOf(context, request, error));
  if (result.error) {
    const { code } = result.metadata ?? {};
    // A tool chooses its own codes, so of those only a declined approval is passed on.
    return [refuse(request.server.agent || code === DECLINED.code ? toldFor(code) : FAILED)];
  }
  try {
    return [send(await responseTo(context, policy, request, result))];
  } catch (error) {
    const { code, message: reason } = refusalIn(error);
    return [audit('release.refused', { ...request, ...facts }, { code, content: { reason } }), refuse(toldFor(code))];
  }
}

async function responseTo(context: Context, policy: Policy, request: Received, result: ToolResult): Promise<Sent> {
  const written = parseJson(result.content ?? '');
  if (!isObject(written)) throw new ParleyError('schema_violation', 'The result is not a JSON object. Make it one.');
  const { agent, classification: declared } = request.server ?? {};
  const approved_by = agent && result.released_by;
  const agreement = agreementFor(policy, request);
  const { data, fields, classification } = release(agreement, {
    part: 'response',
    data: written,
    purpose: request.purpose ?? '',
    classification: highest(declared ?? result.classification ?? UNDECLARED, result.classification),
    isApproved: approved_by !== undefined,
    pseudonym: (value) => context.keys().pseudonym(request.did, value),
  });
  const proofs = await proofsFor(context, agreement, request, written);
  const response = replyTo(context, request, 'response', {
    classification,
    fields,
    approved_by,
    ...contentOf(context, data, proofs),
  });
  if (request.subject) return underConsent(context, response, request.subject.id, agreement.partner);
  if (!agreement.partner.operations.get(agreement.operation.name)?.subject) return response;
  throw new ParleyError('policy_changed', 'The operation has come to need consent since it was admitted.');
}

async function proofsFor({ ledger, keys }: Context, agreement: Agreement, { did, id }: Received, written: Data) {
  if (!claimsOn(agreement, 'response').length) return undefined;
  const request = dataIn((await ledger.received.whole(did, 'request', id))?.text);
  return proveClaims(agreement, { part: 'response', id, request, prover: keys().did }, written, keys().seedFor);
}
