import { createHmac, hash, hkdfSync, type KeyObject } from 'node:crypto';
import { statSync } from 'node:fs';
import { ParleyError } from '@parley/protocol';
import {
  createKeys,
  type KeysConfig,
  type KeysFile,
  keysPath,
  type OwnKey,
  privateKeyOf,
  publicHalf,
  readKeysFile,
} from './key-files.ts';
import { isLive, newest, type PublicKey } from './public-key.ts';
import type { SigningKey } from './signatures.ts';

/** The organisation's keys as they are at one moment. */
export interface OrgKeys {
  did: string;
  /** The public keys as partners get them, and that card's version. */
  card: string;
  version: number;
  /** Every key that it ever had, oldest first. */
  all: PublicKey[];
  signing: SigningKey;
  /** The private JWK that joins SLIM groups. */
  slim: OwnKey;
  decryptionKey(kid: string | undefined): KeyObject | undefined;
  /** The same for one value and one partner, and unrelated between partners. Without the secret, no guess can be tested. */
  pseudonym(partnerDid: string, value: string): string;
  /** 32 bytes for a key that is the same on every replica, and outlasts every rotation. */
  seedFor(purpose: string): Buffer;
}

/** Makes the keys if there are none. The function that it returns follows their file, so a rotation needs no restart. */
export async function openKeys(config: KeysConfig): Promise<() => OrgKeys> {
  await createKeys(config);
  const path = keysPath(config);
  let known: { stamp: string; keys: OrgKeys } | undefined;

  function current(): OrgKeys {
    const { ino, mtimeMs } = statSync(path);
    const stamp = `${ino} ${mtimeMs}`;
    if (known?.stamp !== stamp) known = { stamp, keys: toKeys(readKeysFile(config), path) };
    return known.keys;
  }
  current();
  return () => {
    try {
      return current();
    } catch (cause) {
      // Not final: work waits until the file is mended.
      throw new Error(`the keys in ${path} cannot be read`, { cause });
    }
  };
}

function toKeys({ did, card, version, keys, pseudonym_secret }: KeysFile, path: string): OrgKeys {
  const signing = newest(keys, 'sig');
  const slim = newest(keys, 'slim');
  if (!signing || !slim) throw new ParleyError('invalid_config', `${path} lacks a key. Restore it from a backup.`);
  const opening = keys.filter(({ use, d }) => use === 'enc' && d).map((jwk) => ({ jwk, key: privateKeyOf(jwk) }));
  return {
    did,
    card,
    version,
    all: keys.map(publicHalf),
    signing: { kid: signing.kid, key: privateKeyOf(signing) },
    slim,
    decryptionKey: (kid) => opening.find(({ jwk }) => jwk.kid === kid && isLive(jwk))?.key,
    seedFor: (purpose) => Buffer.from(hkdfSync('sha256', pseudonym_secret, 'parley-seed', hash('sha256', purpose), 32)),
    pseudonym: (partnerDid, value) =>
      `p_${createHmac('sha256', pseudonym_secret).update(`${partnerDid} ${value}`).digest('hex').slice(0, 32)}`,
  };
}

/** Replaced keys stay in, because they signed what is in older audit exports. Revoked ones prove nothing. */
export function publicJwks({ all }: OrgKeys): { keys: PublicKey[] } {
  return { keys: all.filter(({ use, revoked }) => use !== 'slim' && !revoked) };
}
