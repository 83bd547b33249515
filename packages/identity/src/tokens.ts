import { configError, generatedSecret, type MeshConfig, readSecret } from '@parley/runtime';
import { SignJWT } from 'jose';

export const TOKEN_ALGORITHM = 'HS256';
const AUDIENCE = 'parley-api';
/** Keeps a token of another kind from passing as a user's. */
const TYPE = 'parley-user+jwt';
const MIN_SECRET_LENGTH = 32;

/** What a user's token is checked for. */
export const USER_TOKEN = { algorithms: [TOKEN_ALGORITHM], typ: TYPE, audience: AUDIENCE, requiredClaims: ['exp'] };

export interface TokenKey {
  org: string;
  secret: Uint8Array;
  /** It was generated just now, so no running mesh has it. */
  isNew: boolean;
}

/** The key that signs this mesh's bearer tokens: the configured secret, or one generated into the data directory. */
export function tokenKey(config: MeshConfig): TokenKey {
  const { token_secret_env, token_secret_file } = config.http;
  const configured = readSecret(config, 'http.token_secret', token_secret_env, token_secret_file);
  const { value: secret, isNew } = configured
    ? { value: configured, isNew: false }
    : generatedSecret(config.dataDir, 'token-secret');
  if (secret.length < MIN_SECRET_LENGTH) {
    const key = `http.token_secret_${token_secret_env ? 'env' : 'file'}`;
    throw configError(config, key, `gives a secret under ${MIN_SECRET_LENGTH} characters. Use: openssl rand -hex 32`);
  }
  return { org: config.org.id, secret: Buffer.from(secret), isNew };
}

/** `lifetime` is in milliseconds. */
export function issueToken(key: TokenKey, user: string, lifetime: number): Promise<string> {
  return new SignJWT()
    .setProtectedHeader({ alg: TOKEN_ALGORITHM, typ: TYPE })
    .setAudience(AUDIENCE)
    .setSubject(user)
    .setJti(crypto.randomUUID())
    .setIssuedAt()
    .setExpirationTime(new Date(Date.now() + lifetime))
    .sign(key.secret);
}
