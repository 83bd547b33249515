import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { counted, ledgers, ParleyError, reasonOf } from '@parley/protocol';
import {
  type Config,
  checkBackup,
  type Link,
  type Manifest,
  openSource,
  openTarget,
  restoreStreams,
  saveStreams,
  writeManifest,
} from '@parley/runtime';
import type { Command } from 'commander';
import release from '../../../../package.json' with { type: 'json' };
import { describeBytes } from '../amounts.ts';
import { checkLog, trailOn } from '../audit-trail.ts';
import { ownFiles, refuseOtherKeys, restoreFiles, saveFiles } from '../backup/own-files.ts';
import { reportProgress } from '../backup/progress.ts';
import { refuseExpired } from '../backup/refuse-expired.ts';
import { busOn } from '../open-bus.ts';
import { didHere } from '../own-keys.ts';
import { warn } from '../print.ts';
import { configFrom, type GlobalOptions } from '../services.ts';
import { durationOption } from '../shared-flags.ts';
import { STOP_SIGNALS } from '../stop-signals.ts';

interface BackupOptions extends GlobalOptions {
  secrets: boolean;
  timeout: number;
}

export function addBackupCommands(parley: Command): void {
  parley
    .command('backup')
    .description("copy the mesh's streams, keys and audit checkpoints; the mesh may be running")
    .argument('<dir>', 'a new or empty folder')
    .option('--no-secrets', "leave out the organisation's keys and the token secret")
    .addOption(
      durationOption('--timeout <duration>', 'how long to try for a moment at which the mesh is at rest', '2m'),
    )
    .action((dir, _, command) => backup(dir, command.optsWithGlobals()));
  parley
    .command('restore')
    .description('put a backup into an empty server; no service may be running')
    .argument('<dir>', 'a folder that parley backup wrote')
    .option('--check', 'only check that the backup is whole; it needs no mesh')
    .action((dir, _, command) => restore(dir, command.optsWithGlobals()));
}

function describe({ org, created_at, streams }: Manifest): string {
  const messages = streams.reduce((sum, { state }) => sum + state.messages, 0);
  const bytes = streams.reduce((sum, stream) => sum + stream.bytes, 0);
  return `${org} as of ${created_at} (${counted(streams.length, 'stream')}, ${counted(messages, 'message')}, ${describeBytes(bytes)})`;
}

async function backup(dir: string, options: BackupOptions): Promise<void> {
  const config = configFrom(options);
  const stop = new AbortController();
  for (const signal of STOP_SIGNALS)
    process.once(signal, () => stop.abort(new Error('The backup was interrupted, and nothing of it is kept.')));

  const { link, close } = await openSource(config);
  try {
    claimFolder(dir);
    const manifest = await save(link, dir, config, options, stop.signal).catch((error) => {
      for (const file of readdirSync(dir)) rmSync(join(dir, file));
      throw error;
    });
    console.log(`Backed up ${describe(manifest)} to ${dir}.`);
    const has = (name: string) => manifest.files.some(({ file }) => file === name);
    if (has('keys.json')) console.log("It holds the organisation's private keys. Keep it as you keep them.");
    const lacking = ['identity.json', 'keys.json'].filter((name) => options.secrets && !has(name)).join(' and ');
    if (lacking) warn(`The backup lacks ${lacking}, which it cannot find here. Keep a copy yourself.`);
  } finally {
    await close();
  }
}

function claimFolder(dir: string): void {
  try {
    mkdirSync(dir, { recursive: true, mode: 0o700 });
    if (readdirSync(dir).length) throw new Error('it is not empty');
  } catch (error) {
    const problem = `The backup cannot go to ${dir} (${reasonOf(error)})`;
    throw new ParleyError('invalid_config', `${problem}. Name a new or empty folder that you may write.`);
  }
}

async function save(link: Link, dir: string, config: Config, options: BackupOptions, signal: AbortSignal) {
  const own = ownFiles(config, trailOn(busOn(link, config), config).checkpointFile);
  // Before the log, which must extend every checkpoint that is restored with it.
  const files = await saveFiles(
    dir,
    own.filter(({ isSecret }) => options.secrets || !isSecret),
  );
  const streams = await saveStreams(link, { dir, signal, patience: options.timeout, ...reportProgress('copied') });
  const manifest: Manifest = {
    created_at: new Date().toISOString(),
    parley_version: release.version,
    nats_version: link.nc.info?.version ?? '',
    org: config.org.id,
    did: await didHere(config),
    streams,
    files,
  };
  writeManifest(dir, manifest);
  return manifest;
}

async function restore(dir: string, options: GlobalOptions & { check?: boolean }): Promise<void> {
  const config = configFrom(options);
  const progress = reportProgress('restored');
  progress.onNote(`Checking ${dir}.`);
  const manifest = await checkBackup(dir, progress.onCheck);
  if (options.check) return console.log(`The backup of ${describe(manifest)} is whole.`);

  if (manifest.org !== config.org.id) {
    const problem = `The backup is of the organisation ${manifest.org}, and org.id is ${config.org.id}`;
    throw new ParleyError('invalid_config', `${problem}. Give that mesh's configuration with --config.`);
  }
  await refuseOtherKeys(config, manifest);
  refuseExpired(config, manifest);

  const { link, close } = await openTarget(config);
  try {
    const trail = trailOn(busOn(link, config), config);
    const finish = () =>
      restoreFiles(dir, manifest, config, ownFiles(config, trail.checkpointFile)).forEach(progress.onNote);
    await restoreStreams(link, { dir, streams: manifest.streams, limits: config.nats, finish, ...progress });
    console.log(`Restored ${describe(manifest)}.`);
    console.log(
      'What happened since is undone. Before you start the mesh, note which consents were withdrawn, what was\n' +
        'revoked and which privacy budgets were spent since then: see "What a restore undoes" in docs/operating.md.',
    );
    if (!manifest.streams.some(({ config: { name } }) => name === ledgers.auditLog.name)) return;
    await checkLog(trail).then(
      (size) => console.log(`The audit log verifies, with ${counted(size, 'record')}.`),
      (error) => {
        warn(reasonOf(error));
        warn('That is expected if checkpoints were signed after the backup.');
      },
    );
  } finally {
    await close();
  }
}
