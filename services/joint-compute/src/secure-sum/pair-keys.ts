import {
  createCipheriv,
  createDecipheriv,
  createPrivateKey,
  createPublicKey,
  diffieHellman,
  hash,
  hkdfSync,
  randomBytes,
} from 'node:crypto';

const IV_BYTES = 12;
const TAG_BYTES = 16;

export const encode = (bytes: Uint8Array) => Buffer.from(bytes).toString('base64url');
export const decode = (text: string) => new Uint8Array(Buffer.from(text, 'base64url'));

/** What goes before an X25519 secret in PKCS #8. */
const PKCS8 = Buffer.from('302e020100300506032b656e04220420', 'hex');

const privateKeyOf = (secret: Uint8Array) =>
  createPrivateKey({ format: 'der', type: 'pkcs8', key: Buffer.concat([PKCS8, secret]) });

export const publicKeyOf = (secret: Uint8Array) =>
  createPublicKey(privateKeyOf(secret)).export({ format: 'jwk' }).x ?? '';
export const digestOf = (value: Uint8Array | string) => hash('sha256', value, 'base64url');

/** The key that two parties alone have, for one purpose. It throws for a public key that would make it guessable. */
export function agree(secret: Uint8Array, theirs: string, purpose: string): Buffer {
  const publicKey = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'X25519', x: theirs } });
  return Buffer.from(
    hkdfSync('sha256', diffieHellman({ privateKey: privateKeyOf(secret), publicKey }), 'parley-joint', purpose, 32),
  );
}

export function seal(key: Buffer, plain: Uint8Array): string {
  const iv = randomBytes(IV_BYTES);
  const cipher = createCipheriv('aes-256-gcm', key, iv);
  return encode(Buffer.concat([iv, cipher.update(plain), cipher.final(), cipher.getAuthTag()]));
}

/** It throws for what was changed, or sealed under another key. */
export function unseal(key: Buffer, sealed: string): Buffer {
  const bytes = decode(sealed);
  const cipher = createDecipheriv('aes-256-gcm', key, bytes.subarray(0, IV_BYTES), { authTagLength: TAG_BYTES });
  cipher.setAuthTag(bytes.subarray(-TAG_BYTES));
  return Buffer.concat([cipher.update(bytes.subarray(IV_BYTES, -TAG_BYTES)), cipher.final()]);
}

/**
 * The seed of two parties' mask. It cancels only if both were given one model: a coordinator that gave each its own
 * could make every update but one vanish.
 */
export const maskSeed = (secret: Uint8Array, theirs = '', modelDigest = '') =>
  agree(secret, theirs, `mask ${modelDigest}`);
