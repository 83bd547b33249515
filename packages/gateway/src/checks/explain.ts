import type { Classification, FieldNames } from '@parley/protocol';
import { contractFor, type Policy } from '../policy/policy.ts';
import { admit } from './admit.ts';
import type { Message } from './message-checks.ts';
import { findAgreement, findPartner } from './partner-checks.ts';
import { release } from './release.ts';
import { refusalIn, type Trace } from './run-checks.ts';
import type { Data } from './share.ts';

interface Question extends Omit<Message, 'purpose'> {
  partner: string;
  operation: string;
  purpose?: string;
  /** Of the contract. Unset, it is the one that a new request would go under. */
  version?: string;
}

export interface Explanation {
  direction: 'outbound' | 'inbound';
  checks: Trace;
  refusal?: { code: string; reason: string };
  /** Of a message that passes: what the other side gets. */
  data?: Data;
  fields?: FieldNames;
  classification?: Classification;
}

/** Puts a message through the checks that the gateway would, and says how each went. */
export function explain(policy: Policy, question: Question): Explanation {
  const { operation: name, version, part } = question;
  const checks: Trace = [];
  let direction: Explanation['direction'] = 'outbound';
  try {
    const partner = findPartner(policy, question.partner);
    const usual = contractFor(partner, name);
    const chosen = partner.contracts.find((each) => each.id === usual?.id && each.version === version)?.ref;
    // A version that is not applied here goes on to the checks, which refuse it.
    const contract = usual && version ? (chosen ?? { ...usual.ref, version }) : undefined;
    const isTheirs = (usual?.operations.get(name)?.provider ?? partner.did) === partner.did;
    direction = isTheirs === (part === 'request') ? 'outbound' : 'inbound';

    const agreement = findAgreement(partner, { contract, operation: name, isTheirs }, checks);
    const purpose = question.purpose ?? partner.calls.get(name)?.purpose ?? agreement.operation.purposes[0] ?? '';
    const message = { part, purpose, classification: question.classification, data: question.data };
    if (direction === 'inbound') return { direction, checks, classification: admit(agreement, message, checks) };
    // Only the mesh's own secret gives the real one, and CI does not have that.
    const pseudonym = () => `p_${'0'.repeat(32)}`;
    return { direction, checks, ...release(agreement, { ...message, isApproved: false, pseudonym }, checks) };
  } catch (error) {
    const { code, message: reason } = refusalIn(error);
    return { direction, checks, refusal: { code, reason } };
  }
}
