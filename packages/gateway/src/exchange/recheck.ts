import { isDeepStrictEqual } from 'node:util';
import { ParleyError, type Principal, revokedError, type Sent } from '@parley/protocol';
import { checkStanding, findAgreement, findPartner } from '../checks/partner-checks.ts';
import { release } from '../checks/release.ts';
import { dataIn } from '../envelope/content.ts';
import type { Agreement, Partner } from '../policy/policy.ts';
import type { Context } from './context.ts';
import { loopEnded } from './end-call.ts';
import { notAvailable } from './require-consent.ts';

/** Holds a waiting envelope against the policy of this moment. Returns its partner, or throws if it may no longer go. */
export async function recheck(context: Context, sent: Sent): Promise<Partner> {
  const { directory, hasEnded } = context;
  const { kind, contract, operation = '' } = sent;
  const isOurCall = kind === 'request' || kind === 'confirmation';
  const [policy, isCancelled] = await Promise.all([directory.current(), isOurCall && hasEnded(sent.loop_id)]);
  if (isCancelled) throw loopEnded();

  const partner = findPartner(policy, sent.did);
  if (kind === 'refusal' || kind === 'withdrawal') return partner;
  checkStanding(partner);
  await requireUnrevoked(context, sent.actor, partner);
  if (sent.consent && !(await context.consents.holds(sent.consent.subject, sent.consent.id))) throw notAvailable();
  const agreement = contract && findAgreement(partner, { contract, operation, isTheirs: isOurCall });
  const hasData = kind === 'request' || kind === 'response';
  if (agreement && hasData && policy.version !== sent.policy_version) releaseAgain(agreement, sent, kind);
  return partner;
}

/** Throws if the partner, or anyone or any token that the actor's authority rests on, has been revoked. */
export async function requireUnrevoked({ revocations }: Context, actor: Principal, { id }: Partner): Promise<void> {
  const link = (await revocations()).linkOf(actor, { class: 'partner', id });
  if (link) throw revokedError(link);
}

/** The data was treated under the old rules. The new ones must have nothing more to do to it. */
function releaseAgain(agreement: Agreement, sent: Sent, part: 'request' | 'response'): void {
  const { purpose = '', classification = 'public', approved_by, fields } = sent;
  const data = dataIn(sent.text);
  const isApproved = approved_by !== undefined;
  const again = release(agreement, { part, data, purpose, classification, isApproved, pseudonym: (value) => value });
  const lacksPseudonym = again.fields.pseudonymised?.some((name) => !fields?.pseudonymised?.includes(name));
  const { operations, calls } = agreement.partner;
  const lacksConsent =
    (part === 'request' ? calls : operations).get(agreement.operation.name)?.subject && !sent.consent;
  if (!lacksPseudonym && !lacksConsent && isDeepStrictEqual(again.data, data)) return;
  throw new ParleyError('policy_changed', 'The sharing rules were narrowed while it waited. Make it again.');
}
