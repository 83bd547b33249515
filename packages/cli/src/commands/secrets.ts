import { join, resolve } from 'node:path';
import { keysPath, tokenKey } from '@parley/identity';
import { channelLogin, ParleyError } from '@parley/protocol';
import { type Config, generatedSecret, MESH_ACCOUNT, OPERATOR, readText, userOf } from '@parley/runtime';
import { type Command, InvalidArgumentError } from 'commander';
import { ownKeys } from '../own-keys.ts';
import { configFrom, type GlobalOptions, logins } from '../services.ts';
import { type Share, writeShares } from '../write-shares.ts';
import { writeLogins } from './nats.ts';

/** Who checks callers' tokens. */
const NEED_TOKEN_SECRET = ['agentic-dispatch', 'a2a-bridge', 'control'];
/** Who signs as the organisation. Those that take callers sign consent receipts, and check partners' assertions. */
const NEED_KEYS = [...NEED_TOKEN_SECRET, 'audit-sink', 'slim-bridge', 'directory-bridge', 'joint-compute'];

export function addSecretsCommand(parley: Command): void {
  parley
    .command('secrets')
    .description("make a deployment's missing secrets, and write a folder for each container with only those it needs")
    .argument('<dir>', 'where the folders go, with a kustomization.yaml that makes a Secret of each')
    .option('--password <name>', 'also make a password for another program, in NAME/password; repeatable', addName)
    .action((dir, _, command) => shareSecrets(resolve(dir), command.optsWithGlobals()));
}

function addName(name: string, earlier: string[] = []): string[] {
  if (/^[a-z][a-z0-9-]*$/.test(name)) return [...new Set([...earlier, name])];
  throw new InvalidArgumentError('It must start with a letter, and hold only small letters, digits and -.');
}

async function shareSecrets(dir: string, options: GlobalOptions & { password?: string[] }): Promise<void> {
  const config = configFrom(options);
  const shares = await meshShares(config);
  for (const name of options.password ?? []) {
    if (shares.has(name)) throw new ParleyError('invalid_config', `The folder ${name} is taken. Choose another name.`);
    shares.set(name, { password: generatedSecret(config.dataDir, `password-${name}`).value });
  }
  const changed = writeShares(dir, shares);
  console.log(changed.length ? `Wrote, in ${dir}: ${changed.join(', ')}.` : `The secrets in ${dir} are up to date.`);
}

/** The identity key is in none of them, because no service reads it. */
async function meshShares(config: Config): Promise<Map<string, Share>> {
  const { dir, accountsFile } = writeLogins(config, MESH_ACCOUNT);
  await ownKeys(config);
  const keys = { 'keys.json': readText(keysPath(config)) };
  const tokenSecret = { 'token-secret': Buffer.from(tokenKey(config).secret).toString() };
  const login = (user: string) => ({ [user]: readText(join(dir, user)) });

  const names = [...logins.map(({ name }) => name), ...config.nats.channels.map(channelLogin)];
  return new Map<string, Share>([
    ['nats', { 'accounts.conf': readText(accountsFile) }],
    ['operator', { ...login(OPERATOR), ...keys, ...tokenSecret }],
    ...names.map((name): [string, Share] => [
      name,
      {
        ...login(userOf(name)),
        ...(NEED_KEYS.includes(name) && keys),
        ...(NEED_TOKEN_SECRET.includes(name) && tokenSecret),
      },
    ]),
  ]);
}
