import { ParleyError } from '@parley/protocol';
import { type KeysConfig, newKey, readKeysFile, writeKeys } from './key-files.ts';
import { newest } from './public-key.ts';

/**
 * Makes new keys for signing and encryption. The old ones hold for `overlap` milliseconds more. The SLIM key stays,
 * because a partner that is away could not be told of a new one.
 */
export async function rotateKeys(config: KeysConfig, overlap: number): Promise<void> {
  const file = readKeysFile(config);
  const exp = Math.ceil((Date.now() + overlap) / 1000);
  const old = file.keys.map((key) => (key.use === 'slim' ? key : { ...key, exp: Math.min(exp, key.exp ?? exp) }));
  await writeKeys(config, file, [...old, await newKey('sig'), await newKey('enc')]);
}

/** Ends a key at once, and replaces it if it was the one in use. */
export async function revokeKey(config: KeysConfig, kid: string): Promise<void> {
  const file = readKeysFile(config);
  const key = file.keys.find((each) => each.kid === kid);
  if (!key) throw new ParleyError('invalid_config', `There is no key ${kid}. See parley keys list.`);
  const keys = file.keys.map((each) => (each === key ? { ...each, revoked: true } : each));
  await writeKeys(config, file, newest(file.keys, key.use) === key ? [...keys, await newKey(key.use)] : keys);
}
