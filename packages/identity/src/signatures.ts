import type { KeyObject } from 'node:crypto';
import { parseJson } from '@parley/protocol';
import { CompactSign, compactVerify } from 'jose';

export const SIGNATURE_ALGORITHM = 'EdDSA';

export interface SigningKey {
  kid: string;
  key: KeyObject;
}

/** A compact JWS. Its `typ` keeps what was signed for one use from passing for another. */
export function sign(payload: object, typ: string, { kid, key }: SigningKey): Promise<string> {
  const header = { alg: SIGNATURE_ALGORITHM, typ, kid };
  return new CompactSign(Buffer.from(JSON.stringify(payload))).setProtectedHeader(header).sign(key);
}

/** Whether a compact JWS is of this type, and signed by this key. */
export async function isSignedBy(jws: string, typ: string, key: KeyObject): Promise<boolean> {
  // Base64 is read leniently, so anyone could pad a signature and have it still hold.
  if (!/^[\w-]{86}$/.test(jws.slice(jws.lastIndexOf('.') + 1))) return false;
  const verified = await compactVerify(jws, key, { algorithms: [SIGNATURE_ALGORITHM] }).catch(() => undefined);
  return verified?.protectedHeader.typ === typ;
}

/** What a compact JWS says, with nothing proven yet. It throws a final error for a part that is not JSON. */
export function peek(jws: string): { header: unknown; payload: unknown } {
  const [header = '', payload = ''] = jws.split('.', 2);
  return { header: parseJson(Buffer.from(header, 'base64url')), payload: parseJson(Buffer.from(payload, 'base64url')) };
}
