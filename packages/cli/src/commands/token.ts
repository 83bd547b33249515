import { issueToken, tokenKey } from '@parley/identity';
import type { Command } from 'commander';
import { parseId } from '../parse-flags.ts';
import { configFrom, type GlobalOptions } from '../services.ts';
import { durationOption } from '../shared-flags.ts';

export function addTokenCommand(parley: Command): void {
  parley
    .command('token')
    .description('print a bearer token for the HTTP API')
    .requiredOption('--user <id>', 'the user that it speaks for', parseId)
    .addOption(durationOption('--ttl <duration>', 'how long it is valid', '30d'))
    .action((_, command) => token(command.optsWithGlobals()));
}

async function token(options: GlobalOptions & { user: string; ttl: number }): Promise<void> {
  const config = configFrom(options);
  const key = tokenKey(config);
  if (key.isNew)
    console.error(`parley: No mesh has run in ${config.dataDir}. Only one started there will take this token.`);
  console.log(await issueToken(key, options.user, options.ttl));
}
