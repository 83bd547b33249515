import { newest, PublicKey } from '@parley/identity';
import { issueAttributes, presentAttributes, verifyAttributes } from '@parley/proofs';
import { ParleyError } from '@parley/protocol';
import { parseYaml, readText } from '@parley/runtime';
import type { Command } from 'commander';
import { z } from 'zod';
import { readData } from '../message-flags.ts';
import { ownKeys } from '../own-keys.ts';
import { parseId } from '../parse-flags.ts';
import { printable } from '../print.ts';
import { configFrom, type GlobalOptions } from '../services.ts';
import { durationOption } from '../shared-flags.ts';

const keysIn = (file: string) =>
  parseYaml(file, readText(file), 'what parley keys public printed').read(z.object({ keys: z.array(PublicKey) })).keys;

/** Mail and editors wrap long lines. */
const tokenIn = (file: string) => readText(file).replace(/\s/g, '');

export function addAttributeCommands(parley: Command): void {
  const attributes = parley
    .command('attributes')
    .description('sign attributes that their holder can show one by one (SD-JWT); no mesh is needed');
  const challenged = (name: string) =>
    attributes
      .command(name)
      .requiredOption('--audience <name>', 'who the presentation is for', parseId)
      .requiredOption('--nonce <text>', 'a word that they chose, and never use again', parseId);

  attributes
    .command('issue')
    .description("print a credential, signed with this organisation's key")
    .argument('<attributes>', 'a JSON object, @FILE, or - to read standard input')
    .requiredOption('--holder <jwks>', "a file with the holder's public keys")
    .addOption(durationOption('--ttl <duration>', 'how long it is valid', '90d'))
    .action((data, _, command) => issue(data, command.optsWithGlobals()));
  challenged('present')
    .description("print a presentation of some of a credential's attributes")
    .argument('<credential>', 'a file')
    .argument('[attributes...]', 'the names to show')
    .action(async (file, shown, challenge, command) => {
      const { signing } = await ownKeys(configFrom(command.optsWithGlobals()));
      console.log(await presentAttributes(tokenIn(file), shown, signing, challenge));
    });
  challenged('verify')
    .description('check a presentation, and print what it shows')
    .argument('<presentation>', 'a file')
    .requiredOption('--keys <jwks>', "a file with the issuer's public keys")
    .action(async (file, flags) =>
      console.log(printable(JSON.stringify(await verifyAttributes(tokenIn(file), keysIn(flags.keys), flags)))),
    );
}

async function issue(data: string, options: GlobalOptions & { holder: string; ttl: number }): Promise<void> {
  const holder = newest(keysIn(options.holder), 'sig');
  if (!holder)
    throw new ParleyError(
      'invalid_config',
      `${options.holder} has no signing key. Ask for the output of parley keys public.`,
    );
  console.log(await issueAttributes(await readData(data), await ownKeys(configFrom(options)), holder, options.ttl));
}
