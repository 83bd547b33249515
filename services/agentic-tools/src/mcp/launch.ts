import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { configError, configPath, type MeshConfig } from '@parley/runtime';
import type { Secrets } from '../secrets.ts';
import type { McpServerSettings } from '../settings.ts';

export interface Launch {
  program: string;
  args: string[];
  cwd: string;
  env: Record<string, string>;
}

/** How to start a stdio server. Of this process's environment it gets only PATH, which `#!/usr/bin/env` needs. */
export function launchOf(key: string, settings: McpServerSettings, secrets: Secrets, mesh: MeshConfig): Launch {
  const { command = '', args = [] } = settings;
  const cwd = configPath(mesh, settings.cwd ?? '.');
  if (!passes(() => statSync(cwd).isDirectory())) {
    throw configError(mesh, `${key}.cwd`, `names ${cwd}, which is not a directory. Check the path`);
  }
  const env: Record<string, string> = Object.fromEntries([
    ['PATH', process.env.PATH ?? ''],
    ...(settings.env ?? []),
    ...secrets.values('env_from', settings.env_from),
  ]);

  const isPath = command.includes('/');
  const dirs = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const candidates = isPath ? [configPath(mesh, command)] : dirs.map((dir) => resolve(dir, command));
  const program = candidates.find(isProgram);
  if (program) return { program, args, cwd, env };

  const remedy = /\s/.test(command) ? 'Put its arguments under args' : 'Install it, or give its path';
  const problem = isPath ? 'is not a file that can be run' : 'is not on PATH';
  throw configError(mesh, `${key}.command`, `names ${command}, which ${problem}. ${remedy}`);
}

const isProgram = (path: string) =>
  passes(() => {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  });

function passes(check: () => boolean): boolean {
  try {
    return check();
  } catch {
    return false;
  }
}
