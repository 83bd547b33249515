import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { identityPath, keysPath } from '@parley/identity';
import { ParleyError } from '@parley/protocol';
import { type Config, createSecretFile, type Manifest, type Part, writePart } from '@parley/runtime';
import { didHere } from '../own-keys.ts';

/** What a mesh makes for itself and keeps outside NATS. The identity comes before the keys that it signs. */
export function ownFiles(config: Config, checkpointFile: string) {
  const { token_secret_env, token_secret_file } = config.http;
  const tokenSecret = { file: 'token-secret', path: join(config.dataDir, 'secrets', 'token-secret'), isSecret: true };
  return [
    { file: 'identity.json', path: identityPath(config), isSecret: true },
    { file: 'keys.json', path: keysPath(config), isSecret: true },
    ...(token_secret_env || token_secret_file ? [] : [tokenSecret]),
    { file: 'checkpoints.jsonl', path: checkpointFile, isSecret: false },
  ];
}
type OwnFile = ReturnType<typeof ownFiles>[number];

export function saveFiles(dir: string, files: OwnFile[]): Promise<Part[]> {
  const save = ({ file, path }: OwnFile) =>
    writePart(dir, file, async (write) => {
      write(readFileSync(path));
      return {};
    });
  return Promise.all(files.filter(({ path }) => existsSync(path)).map(save));
}

/** Under other keys, no partner would know the mesh, and no checkpoint would verify. */
export async function refuseOtherKeys(config: Config, { did, files }: Manifest): Promise<void> {
  const here = await didHere(config);
  const dir = dirname(keysPath(config));
  if (did && here && here !== did) {
    const problem = `The keys in ${dir} are those of ${here}, and the backup is of ${did}`;
    throw new ParleyError('invalid_config', `${problem}. Move them away, or use another data directory.`);
  }
  if (did && !existsSync(keysPath(config)) && !files.some(({ file }) => file === 'keys.json')) {
    throw new ParleyError('invalid_config', `The backup holds no keys. Put keys.json of ${did} in ${dir} first.`);
  }
}

/** Writes those that are missing. One that is there is as new as the backup's or newer, and stays. */
export function restoreFiles(dir: string, manifest: Manifest, config: Config, files: OwnFile[]): string[] {
  // Keys with no identity beside them: the operator keeps that one elsewhere.
  const hasKeys = existsSync(keysPath(config));
  return files.flatMap(({ file, path }) => {
    if (!manifest.files.some((part) => part.file === file) || (hasKeys && path === identityPath(config))) return [];
    if (existsSync(path)) return `Kept ${path}, which was already there.`;
    createSecretFile(path, readFileSync(join(dir, file), 'utf8'));
    return `Wrote ${path}.`;
  });
}
