import { existsSync } from 'node:fs';
import { identityKey, identityPath, keysPath, type OrgKeys, openKeys } from '@parley/identity';
import type { Config } from '@parley/runtime';

/** Keys that appear in the wrong directory would be a second identity, so their making is announced. */
export async function ownKeys(config: Config): Promise<OrgKeys> {
  if (!existsSync(keysPath(config))) console.error(`parley: Making the organisation's keys: ${keysPath(config)}`);
  return (await openKeys(config))();
}

/** The organisation that the keys here belong to, if there are any. */
export async function didHere(config: Config): Promise<string | undefined> {
  if (existsSync(keysPath(config))) return (await openKeys(config))().did;
  return existsSync(identityPath(config)) ? identityKey(config).kid : undefined;
}
