import { ParleyError } from '@parley/protocol';
import { errors } from 'jose';

const WORDS = {
  missing: 'This route needs a token',
  expired: 'The token has expired',
  wrong_audience: 'The token is meant for something else',
  wrong_issuer: 'The token is from an issuer that this mesh does not trust',
  wrong_algorithm: 'The token is not signed in a way that is accepted',
  bad_signature: 'The token is not valid for this mesh',
  wrong_class: 'The token is of a kind that cannot be used here',
  unknown_subject: 'The proof is for nobody that this mesh knows',
  too_long_lived: 'The token lasts longer than is allowed',
  replayed: 'The assertion has been used',
  revoked: 'The token, or someone that it speaks for, has been revoked',
  malformed: 'The token is not valid for this mesh',
};
export type Reason = keyof typeof WORDS;

/** A proof that does not hold. Every such caller gets the code `unauthenticated`, and the audit log the reason. */
export class Refused extends ParleyError {
  readonly reason: Reason;

  constructor(reason: Reason) {
    const remedy = 'Get one with parley login or parley token --user ID, and send it as a bearer token';
    super('unauthenticated', `${WORDS[reason]}. ${remedy}.`);
    this.reason = reason;
  }
}

const BY_CLAIM: Record<string, Reason> = { aud: 'wrong_audience', iss: 'wrong_issuer', typ: 'wrong_class' };

/** For a `catch` around jose. Keys that could not be fetched are no fault of the caller's, and are passed on. */
export function refuseFor(error: unknown): never {
  if (error instanceof errors.JWTExpired) throw new Refused('expired');
  if (error instanceof errors.JWTClaimValidationFailed) throw new Refused(BY_CLAIM[error.claim] ?? 'malformed');
  if (error instanceof errors.JOSEAlgNotAllowed) throw new Refused('wrong_algorithm');
  if (error instanceof errors.JWSSignatureVerificationFailed) throw new Refused('bad_signature');
  if (error instanceof errors.JWKSNoMatchingKey) throw new Refused('bad_signature');
  throw error instanceof ParleyError ? error : new Refused('malformed');
}
