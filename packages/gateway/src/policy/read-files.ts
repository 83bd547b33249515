import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ParleyError } from '@parley/protocol';
import { configPath, type MeshConfig, readText } from '@parley/runtime';

/** The text of each file, by a name like `partners/globex.yaml`. */
export type PolicyFiles = Record<string, string>;

const FOLDERS = ['partners', 'contracts', 'sharing'];
const POLICY_FILE = /\.(ya?ml|json)$/i;

/** The partner that a file is named for. */
export const idOf = (file: string) => file.replace(/^.*\//, '').replace(POLICY_FILE, '').toLowerCase();

type Place = Pick<MeshConfig, 'policy' | 'file'>;

export const policyDir = (mesh: Place) => configPath(mesh, mesh.policy.dir ?? 'policy');

/** A mounted volume keeps its own bookkeeping under names that start with a dot. */
const namesIn = (dir: string) =>
  existsSync(dir) && statSync(dir).isDirectory() ? readdirSync(dir).filter((name) => !name.startsWith('.')) : [];

export function hasPolicy(mesh: Place): boolean {
  return mesh.policy.dir !== undefined || namesIn(policyDir(mesh)).some((name) => name.toLowerCase() === 'partners');
}

/** Reads the policy's folder. `unread` names what is in it and is no part of the policy, notes aside. */
export function readPolicyFiles(dir: string): { files: PolicyFiles; unread: string[] } {
  if (!existsSync(dir) || !statSync(dir).isDirectory()) {
    throw new ParleyError('invalid_config', `There is no folder ${dir}. Run parley partner accept, or set policy.dir.`);
  }
  const files: PolicyFiles = {};
  const unread: string[] = [];
  for (const folder of namesIn(dir).sort()) {
    const names = FOLDERS.includes(folder.toLowerCase()) ? namesIn(join(dir, folder)).sort() : undefined;
    if (!names) unread.push(folder);
    for (const name of names ?? []) {
      if (POLICY_FILE.test(name)) files[`${folder}/${name}`] = readText(join(dir, folder, name));
      else unread.push(`${folder}/${name}`);
    }
  }
  return { files, unread: unread.filter((name) => !/\.md$/i.test(name)) };
}
