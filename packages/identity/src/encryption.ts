import type { KeyObject } from 'node:crypto';
import { CompactEncrypt, compactDecrypt } from 'jose';
import { keyObjectOf, type PublicKey } from './public-key.ts';

const alg = 'ECDH-ES';
const enc = 'A256GCM';

/** Claims that the JWE's header repeats, so that nobody else can sign it as their own. */
export interface Binding {
  iss: string;
  jti: string;
}

export function encrypt(text: string, { iss, jti }: Binding, recipient: PublicKey): Promise<string> {
  const header = { alg, enc, kid: recipient.kid, iss, jti };
  return new CompactEncrypt(Buffer.from(text)).setProtectedHeader(header).encrypt(keyObjectOf(recipient));
}

/** The content of a compact JWE, or nothing if it is not for one of these keys and this binding. */
export async function decrypt(
  jwe: string,
  { iss, jti }: Binding,
  keyFor: (kid: string | undefined) => KeyObject | undefined,
): Promise<Uint8Array | undefined> {
  const options = { keyManagementAlgorithms: [alg], contentEncryptionAlgorithms: [enc], maxDecompressedLength: 0 };
  const findKey = async ({ kid }: { kid?: string }) => keyFor(kid) ?? Promise.reject();
  const opened = await compactDecrypt(jwe, findKey, options).catch(() => {});
  return opened?.protectedHeader.iss === iss && opened.protectedHeader.jti === jti ? opened.plaintext : undefined;
}
