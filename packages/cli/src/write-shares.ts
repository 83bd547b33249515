import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ParleyError } from '@parley/protocol';
import { replaceFile } from '@parley/runtime';
import { stringify } from 'yaml';

/** The text of each file that one container gets. */
export type Share = Record<string, string>;

const HEADING = '# Written by parley secrets.\n';

const textAt = (path: string) => (existsSync(path) ? readFileSync(path, 'utf8') : undefined);

/** Writes a folder for each share, and returns those that changed. A folder is never replaced: it may be mounted. */
export function writeShares(dir: string, shares: Map<string, Share>): string[] {
  const index = join(dir, 'kustomization.yaml');
  if (textAt(index)?.startsWith(HEADING) === false) {
    throw new ParleyError('invalid_config', `${index} would be overwritten. Name a folder for the secrets alone.`);
  }
  const changed = new Set<string>();
  for (const [name, files] of shares) {
    for (const [file, text] of Object.entries(files)) {
      if (textAt(join(dir, name, file)) === text) continue;
      replaceFile(join(dir, name, file), text);
      changed.add(name);
    }
  }
  const secretGenerator = [...shares].map(([name, files]) => ({
    name: secretName(name),
    files: Object.keys(files).map((file) => `${name}/${file}`),
  }));
  replaceFile(index, HEADING + stringify({ secretGenerator }));
  return [...changed];
}

/** A channel's type may have capitals and underscores, and the name of a Kubernetes object may not. */
const secretName = (name: string) => name.toLowerCase().replace(/[^a-z0-9]+/g, '-');
