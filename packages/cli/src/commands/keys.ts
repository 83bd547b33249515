import { fingerprintOf, hasExpired, type PublicKey, publicJwks, revokeKey, rotateKeys } from '@parley/identity';
import type { Config } from '@parley/runtime';
import type { Command } from 'commander';
import { ownKeys } from '../own-keys.ts';
import { configFrom, type GlobalOptions } from '../services.ts';
import { durationOption } from '../shared-flags.ts';

export function addKeysCommands(parley: Command): void {
  const keys = parley.command('keys').description("show, rotate and revoke the organisation's keys");
  keys
    .command('public')
    .description('print the public keys as a JWKS')
    .action(async (_, command) => {
      console.log(JSON.stringify(publicJwks(await ownKeys(configFrom(command.optsWithGlobals()))), null, 2));
    });
  keys
    .command('list')
    .description('list the DID, its fingerprint and every key')
    .option('--json', 'print JSON')
    .action((_, command) => list(command.optsWithGlobals()));
  keys
    .command('rotate')
    .description('make new keys for signing and encryption; partners are told')
    .addOption(durationOption('--overlap <duration>', 'how long the old keys hold', '7d'))
    .action(({ overlap }, command) => change(command.optsWithGlobals(), (config) => rotateKeys(config, overlap)));
  keys
    .command('revoke')
    .description('end a key at once, and replace it if it is in use')
    .argument('<kid>', "the key's id, from parley keys list")
    // An id can start with a hyphen.
    .allowUnknownOption()
    .action((kid, _, command) => change(command.optsWithGlobals(), (config) => revokeKey(config, kid)));
}

async function change(options: GlobalOptions, edit: (config: Config) => Promise<void>): Promise<void> {
  const config = configFrom(options);
  const before = await ownKeys(config);
  await edit(config);
  await list(options);
  if ((await ownKeys(config)).slim.kid === before.slim.kid) return;
  console.log(
    '\nThe SLIM key is new. Send each partner the output of parley partner invite, for them to accept again.',
  );
}

async function list(options: GlobalOptions & { json?: boolean }): Promise<void> {
  const { did, all } = await ownKeys(configFrom(options));
  const fingerprint = fingerprintOf(did);
  const keys = all.map((key) => ({ ...key, state: stateOf(key) }));
  if (options.json) return console.log(JSON.stringify({ did, fingerprint, keys }));
  const lines = keys.map(({ kid, use, state }) => `${use.padEnd(4)}  ${kid}  ${state}`);
  console.log([did, `Fingerprint: ${fingerprint}`, '', ...lines].join('\n'));
}

function stateOf(key: PublicKey): string {
  if (key.revoked) return 'revoked';
  if (hasExpired(key)) return 'expired';
  return key.exp ? `replaced, holds until ${new Date(key.exp * 1000).toISOString()}` : 'in use';
}
