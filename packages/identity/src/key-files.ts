import { createPrivateKey, generateKeyPairSync, type KeyObject, randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Did, ParleyError, tryParse } from '@parley/protocol';
import { configPath, createSecretFile, type MeshConfig, readText, replaceFile } from '@parley/runtime';
import { calculateJwkThumbprint } from 'jose';
import { z } from 'zod';
import { signCard } from './card.ts';
import { didOf } from './did.ts';
import { isLive, PublicKey } from './public-key.ts';
import type { SigningKey } from './signatures.ts';

export type KeysConfig = Pick<MeshConfig, 'org' | 'dataDir' | 'file'>;

/** A key that is out of use keeps its public half, for checking what it signed. */
const OwnKey = PublicKey.safeExtend({ d: z.string().optional() });
export type OwnKey = z.infer<typeof OwnKey>;

/** `keys.json`: all that services need. */
const KeysFile = z.object({
  format: z.literal(1),
  did: Did,
  version: z.int().positive(),
  keys: z.array(OwnKey),
  pseudonym_secret: z.string(),
  card: z.string(),
});
export type KeysFile = z.infer<typeof KeysFile>;

/** `identity.json`: the key that the DID spells. It signs cards and contracts, and no service reads it. */
const IdentityFile = z.object({ format: z.literal(1), x: z.string(), d: z.string() });

function keysDir(config: KeysConfig): string {
  return config.org.keys_dir ? configPath(config, config.org.keys_dir) : join(config.dataDir, 'secrets');
}

export const keysPath = (config: KeysConfig) => join(keysDir(config), 'keys.json');
export const identityPath = (config: KeysConfig) => join(keysDir(config), 'identity.json');

export const publicHalf = ({ d, ...key }: OwnKey): PublicKey => key;

export function privateKeyOf({ crv, x, d }: Pick<OwnKey, 'crv' | 'x' | 'd'>): KeyObject {
  return createPrivateKey({ format: 'jwk', key: { kty: 'OKP', crv, x, d } });
}

export async function newKey(use: OwnKey['use']): Promise<OwnKey> {
  const { privateKey } = use === 'enc' ? generateKeyPairSync('x25519') : generateKeyPairSync('ed25519');
  // A JWK export of a key that was only just generated can deadlock some releases of Node. A copy's cannot.
  const jwk = createPrivateKey(privateKey.export({ format: 'pem', type: 'pkcs8' })).export({ format: 'jwk' });
  return OwnKey.parse({ ...jwk, use, kid: await calculateJwkThumbprint(jwk) });
}

/** Gives the organisation its identity and its first keys, unless it has them. */
export async function createKeys(config: KeysConfig): Promise<void> {
  if (existsSync(keysPath(config))) return;
  if (!existsSync(identityPath(config))) {
    const { x, d } = await newKey('sig');
    createSecretFile(identityPath(config), JSON.stringify({ format: 1, x, d }));
  }
  const keys = await Promise.all([newKey('sig'), newKey('enc'), newKey('slim')]);
  createSecretFile(
    keysPath(config),
    await fileText(config, { keys, pseudonym_secret: randomBytes(32).toString('hex') }),
  );
}

export const readKeysFile = (config: KeysConfig) => readJson(keysPath(config), KeysFile);

/** Replaces the keys, and signs a new card for them. */
export async function writeKeys(config: KeysConfig, before: KeysFile, keys: OwnKey[]): Promise<void> {
  const kept = keys.map((key) => (isLive(key) ? key : publicHalf(key)));
  replaceFile(keysPath(config), await fileText(config, { ...before, keys: kept }));
}

/** The identity key. With `did`, it must be that one's. */
export function identityKey(config: KeysConfig, did?: string): SigningKey {
  const path = identityPath(config);
  if (!existsSync(path))
    throw new ParleyError('invalid_config', `This needs the identity key. Put it back at ${path}.`);
  const { x, d } = readJson(path, IdentityFile);
  if (did && did !== didOf(x)) {
    throw new ParleyError('invalid_config', `${path} is not the identity key of ${did}. Restore the right one.`);
  }
  return { kid: didOf(x), key: privateKeyOf({ crv: 'Ed25519', x, d }) };
}

async function fileText(config: KeysConfig, file: Partial<KeysFile> & Pick<KeysFile, 'keys'>): Promise<string> {
  const identity = identityKey(config, file.did);
  // By the clock, so that keys made after a restore from an old backup still replace the newer ones that were lost.
  const version = Math.max(Math.floor(Date.now() / 1000), (file.version ?? 0) + 1);
  const listed = file.keys.filter((key) => key.revoked || isLive(key)).map(publicHalf);
  const card = await signCard({ did: identity.kid, version, keys: listed }, identity);
  return `${JSON.stringify(KeysFile.parse({ ...file, format: 1, did: identity.kid, version, card }), null, 2)}\n`;
}

function readJson<T>(path: string, schema: z.ZodType<T>): T {
  const { data } = schema.safeParse(tryParse(readText(path)));
  if (data) return data;
  throw new ParleyError('invalid_config', `${path} is damaged, or is from a later release. Restore it from a backup.`);
}
