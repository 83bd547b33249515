import { type Outgoing, ParleyError, type Received, subjects } from '@parley/protocol';
import type { Delivery } from '@parley/runtime';
import { isAllowed } from '../checks/message-checks.ts';
import { findAgreement, findPartner } from '../checks/partner-checks.ts';
import { refusalIn, runChecks } from '../checks/run-checks.ts';
import type { Agreement, Policy } from '../policy/policy.ts';
import type { Context } from './context.ts';
import { refusalOf, replyTo, signatureOf } from './entries.ts';
import { requireUnrevoked } from './recheck.ts';
import { joinThread } from './threads.ts';
import { briefOf, workFor, workIdOf } from './work.ts';

export function agreementFor(policy: Policy, { did, contract, operation = '' }: Received): Agreement {
  return findAgreement(findPartner(policy, did), { contract, operation, isTheirs: false });
}

/** Hands an admitted request to its tool or agent. One that both must sign is first countersigned, and waits. */
export async function serve(
  context: Context,
  request: Received,
  { repeat, at }: Delivery,
  { isConfirmed = false } = {},
): Promise<Outgoing[]> {
  const policy = await context.directory.current();
  try {
    // Work that has started is not refused, whatever has become of the policy since.
    if (repeat && (await hasStarted(context, request, { ...workFor(request), since: at }))) return [];

    const agreement = agreementFor(policy, request);
    runChecks([isAllowed], agreement);
    await requireUnrevoked(context, request.actor, agreement.partner);
    if (Date.parse(request.expires_at) <= Date.now()) {
      throw new ParleyError('message_expired', 'The request expired before it could start. Send it under a new id.');
    }
    if (isConfirmed || !agreement.operation.countersign) {
      const continues = await joinThread(context.bus, request, workIdOf(request));
      return [{ ...workFor(request, { ...briefOf(agreement), continues }), since: at }];
    }
    const countersignature = { ...signatureOf(request), traceparent: context.bus.tracer?.current() };
    return [subjects.exchangeSent.message(replyTo(context, request, 'countersignature', countersignature))];
  } catch (error) {
    return [subjects.exchangeSent.message(refusalOf(context, request, refusalIn(error)))];
  }
}

/** The answer is one read away. Finding a tool call means a search through every call of that tool since. */
async function hasStarted({ ledger, bus }: Context, { did, id }: Received, work: Outgoing): Promise<boolean> {
  return (await ledger.sent.find(did, 'response', id)) !== undefined || bus.isStored(work);
}
