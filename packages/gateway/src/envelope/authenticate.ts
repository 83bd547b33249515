import { hasExpired, isSignedBy, keyObjectOf, type PublicKey, peek, SIGNATURE_ALGORITHM } from '@parley/identity';
import { Did, EnvelopeId, ParleyError, parseAs } from '@parley/protocol';
import { z } from 'zod';
import { findPartner } from '../checks/partner-checks.ts';
import type { Partner, Policy } from '../policy/policy.ts';
import { ENVELOPE_TYPE } from './claims.ts';

const Header = z.object({ alg: z.string(), kid: z.string().optional() });

/** What every version of the envelope has, and enough to answer it. */
const Address = z.looseObject({ iss: Did, jti: EnvelopeId });

export interface Authentic {
  partner: Partner;
  /** Signed by the partner, and otherwise unchecked. */
  payload: z.infer<typeof Address>;
}

/** Proves who sent an envelope, or throws. The key comes from the policy, and never from the envelope. */
export async function authenticate(
  jws: string,
  policy: Policy,
  keysOf: (partner: Partner) => PublicKey[],
): Promise<Authentic> {
  const parts = peek(jws);
  const { alg, kid } = parseAs(Header, parts.header);
  const payload = parseAs(Address, parts.payload);
  if (alg !== SIGNATURE_ALGORITHM) {
    throw new ParleyError('unsupported_algorithm', `The envelope must be signed with ${SIGNATURE_ALGORITHM}.`);
  }
  const partner = findPartner(policy, payload.iss);
  const key = keysOf(partner).find((each) => each.kid === kid && each.use === 'sig');
  if (!key) throw new ParleyError('key_mismatch', "The key is not one of the named sender's. Accept its newest card.");
  if (!(await isSignedBy(jws, ENVELOPE_TYPE, keyObjectOf(key)))) {
    throw new ParleyError(
      'bad_signature',
      `The signature does not hold, or typ is not ${ENVELOPE_TYPE}. Sign it again.`,
    );
  }
  if (key.revoked) throw new ParleyError('key_revoked', 'The key is revoked. Sign with a new one.');
  if (hasExpired(key)) throw new ParleyError('key_expired', 'The key has expired. Sign with the one that replaced it.');
  return { partner, payload };
}
