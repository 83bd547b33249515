export { Card, readCard, signCard } from './card.ts';
export { didOf, didOfSeed, fingerprintOf, keyOfDid } from './did.ts';
export { decrypt, encrypt } from './encryption.ts';
export { identityKey, identityPath, keysPath } from './key-files.ts';
export { type OrgKeys, openKeys, publicJwks } from './org-keys.ts';
export { hasExpired, isLive, keyObjectOf, newest, PublicKey } from './public-key.ts';
export { revokeKey, rotateKeys } from './rotate-keys.ts';
export { isSignedBy, peek, SIGNATURE_ALGORITHM, type SigningKey, sign } from './signatures.ts';
export { issueToken, TOKEN_ALGORITHM, type TokenKey, tokenKey, USER_TOKEN } from './tokens.ts';
