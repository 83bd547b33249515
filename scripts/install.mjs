// Installs the workspace, unless it is current with the lockfile. Prints nothing on standard output.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const PNPM = 'pnpm@10.34.9';
const INSTALLED = 'node_modules/.installed-lock.yaml';
const CLAIM = 'node_modules/.installing';

const isCurrent = () => existsSync(INSTALLED) && readFileSync(INSTALLED).equals(readFileSync('pnpm-lock.yaml'));

/** One install at a time. The claim is a link to its holder's process id, so that a dead holder's can be removed. */
function claim() {
  mkdirSync('node_modules', { recursive: true });
  try {
    symlinkSync(String(process.pid), CLAIM);
    return true;
  } catch (error) {
    if (error.code !== 'EEXIST') throw error;
  }
  try {
    process.kill(Number(readlinkSync(CLAIM)), 0);
  } catch (error) {
    if (error.code === 'ESRCH') rmSync(CLAIM, { force: true });
  }
  return false;
}

while (!isCurrent()) {
  if (!claim()) {
    await sleep(200);
    continue;
  }
  const flags = ['--frozen-lockfile', '--prod=false', '--config.confirm-modules-purge=false'];
  const { status, error } = spawnSync('npx', ['--yes', PNPM, 'install', ...flags], {
    stdio: ['ignore', process.stderr, process.stderr],
    // `npm run -s` must not hide why an install failed, and `npm pack --dry-run` needs a real one.
    env: { ...process.env, npm_config_loglevel: undefined, npm_config_dry_run: undefined },
  });
  if (status === 0) copyFileSync('pnpm-lock.yaml', INSTALLED);
  rmSync(CLAIM, { force: true });
  if (error) throw error;
  if (status !== 0) process.exit(1);
}
