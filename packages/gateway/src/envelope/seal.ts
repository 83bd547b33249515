import { randomUUID } from 'node:crypto';
import { encrypt, newest, type OrgKeys, type PublicKey, sign } from '@parley/identity';
import { ParleyError, type Sent } from '@parley/protocol';
import { type Claims, ENVELOPE_TYPE, ENVELOPE_VERSION } from './claims.ts';

const RECEIPT_SECONDS = 3600;

/** Content grows by a third in the JWE, and again in the JWS. The claims, and the card beside them, take the rest. */
export const contentRoom = (maxBytes: number, { card }: OrgKeys) =>
  Math.floor(((maxBytes - card.length - 1600) * 9) / 16);

export function encryptionKey(theirs: PublicKey[]): PublicKey {
  const key = newest(theirs, 'enc');
  if (key) return key;
  throw new ParleyError('key_expired', "The partner's encryption keys are revoked or expired. Accept its new card.");
}

/** Makes the envelope with the keys of the moment, so a rotation strands nothing in the outbox. Its digest stays. */
export async function seal(sent: Sent, own: OrgKeys, theirs: PublicKey[]): Promise<string> {
  const { id: jti, did: aud, kind, in_reply_to, contract, operation, purpose, classification, chain, digest } = sent;
  const claims: Claims = {
    v: ENVELOPE_VERSION,
    jti,
    iss: own.did,
    aud,
    iat: Math.floor(Date.parse(sent.issued_at) / 1000),
    exp: Math.ceil(Date.parse(sent.expires_at) / 1000),
    kind,
    in_reply_to,
    contract,
    operation,
    purpose,
    classification,
    chain,
    digest,
    content: await encrypt(sent.text ?? '', { iss: own.did, jti }, encryptionKey(theirs)).catch(unusable),
  };
  return sign(claims, ENVELOPE_TYPE, own.signing);
}

function unusable(): never {
  throw new ParleyError('undecryptable', "Nothing can be encrypted to the partner's key. It must rotate its keys.");
}

export function sealReceipt(received: Claims['received'], aud: string, own: OrgKeys): Promise<string> {
  const iat = Math.floor(Date.now() / 1000);
  const ids = { jti: randomUUID(), iss: own.did, aud };
  const claims: Claims = { v: ENVELOPE_VERSION, ...ids, iat, exp: iat + RECEIPT_SECONDS, kind: 'receipt', received };
  return sign(claims, ENVELOPE_TYPE, own.signing);
}
