import { join } from 'node:path';
import {
  accountsFor,
  type Config,
  configError,
  configPath,
  MESH_ACCOUNT,
  replaceFile,
  secretAt,
} from '@parley/runtime';
import { type Command, InvalidArgumentError } from 'commander';
import { configFrom, type GlobalOptions, logins } from '../services.ts';

export function addNatsCommands(parley: Command): void {
  parley
    .command('nats')
    .description('set up an external NATS server')
    .command('config')
    .description("write every service's and channel's login, and the server's accounts.conf, to nats.logins_dir")
    .option('--account <name>', "the account that holds the mesh's streams", parseAccount, MESH_ACCOUNT)
    .action((_, command) => writeAccounts(command.optsWithGlobals()));
}

function parseAccount(name: string): string {
  if (/^[A-Za-z][\w-]*$/.test(name)) return name;
  throw new InvalidArgumentError('It must start with a letter, and hold only letters, digits, _ and -.');
}

function writeAccounts(options: GlobalOptions & { account: string }): void {
  const { accountsFile } = writeLogins(configFrom(options), options.account);
  console.log(`Wrote ${accountsFile}, and beside it a file with each user's password.`);
  console.log('Include it in the configuration of each NATS server, and reload them.');
}

/** Makes each password that `nats.logins_dir` lacks, and writes the server's accounts beside them. */
export function writeLogins(config: Config, account: string): { dir: string; accountsFile: string } {
  const { logins_dir, channels } = config.nats;
  if (!logins_dir) {
    throw configError(config, 'nats.logins_dir', 'is needed. Name a folder for the logins, and set nats.url');
  }
  const dir = configPath(config, logins_dir);
  const passwordOf = (user: string) => secretAt(join(dir, user)).value;
  const accounts = accountsFor({ account, logins, channels, passwordOf });
  const accountsFile = join(dir, 'accounts.conf');
  replaceFile(
    accountsFile,
    `# Written by parley nats config. It holds passwords.\naccounts: ${JSON.stringify(accounts, null, 2)}\n`,
  );
  return { dir, accountsFile };
}
