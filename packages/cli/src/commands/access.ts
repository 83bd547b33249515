import { text as readAll } from 'node:stream/consumers';
import { newApiKey, openAccess } from '@parley/access';
import { describeCaller, exchangeToken, lift, revoke, TOKEN_EXCHANGE } from '@parley/control';
import { tokenKey } from '@parley/identity';
import { LinkKind, ParleyError, type Revocation } from '@parley/protocol';
import { watchRevocations } from '@parley/runtime';
import { Argument, type Command } from 'commander';
import { withBus } from '../open-bus.ts';
import { operator } from '../operator.ts';
import { parseDuration } from '../parse-flags.ts';
import { printable, printList } from '../print.ts';
import { configFrom, type GlobalOptions } from '../services.ts';
import { durationOption } from '../shared-flags.ts';

interface DelegateOptions extends GlobalOptions {
  agent: string;
  tools?: string;
  purpose?: string;
  ttl?: number;
}

export function addAccessCommands(parley: Command): void {
  parley
    .command('whoami')
    .description('say who a token speaks for; it is read from PARLEY_TOKEN or standard input')
    .action((_, command) => whoami(command.optsWithGlobals()));
  parley
    .command('delegate')
    .description('print a narrower token for an agent; yours is read from PARLEY_TOKEN or standard input')
    .requiredOption('--agent <name>', 'who will act')
    .option('--tools <patterns>', 'the tools that it may use, with commas between them')
    .option('--purpose <purpose>', 'what it may use them for')
    .option('--ttl <duration>', 'how long it is valid (default: identity.max_delegation)', parseDuration)
    .action((_, command) => delegate(command.optsWithGlobals()));
  parley
    .command('revoke')
    .description('stop someone, or a token and all that was delegated from it, at their next action')
    .addArgument(new Argument('<kind>').choices(LinkKind.options))
    .argument('<id>', "a name; or a token's id, the token itself, or - to read it from standard input")
    .option('--lift', 'let them act again')
    .action((kind, id, _, command) => change(kind, id, command.optsWithGlobals()));
  parley
    .command('revocations')
    .description('list what is revoked')
    .option('--json', 'print JSON')
    .action((_, command) => list(command.optsWithGlobals()));
  parley
    .command('api-key')
    .description("print a new API key for a partner, and the line for the partner's file")
    .addOption(durationOption('--ttl <duration>', 'how long it is valid', '90d'))
    .action(({ ttl }) => apiKey(ttl));
}

/** A token on the command line would be in the shell's history, and in the list of processes. */
async function readToken(): Promise<string> {
  const token = (process.env.PARLEY_TOKEN || (process.stdin.isTTY ? '' : await readAll(process.stdin))).trim();
  if (token) return token;
  throw new ParleyError('invalid_config', 'There is no token. Set PARLEY_TOKEN, or pipe one in from parley login.');
}

async function whoami(options: GlobalOptions): Promise<void> {
  const config = configFrom(options);
  const token = await readToken();
  const caller = await withBus(config, (bus) => openAccess(bus, config).authenticate({ token }));
  console.log(printable(JSON.stringify(describeCaller(caller), null, 2)));
}

async function delegate({ agent, tools, purpose, ttl, ...options }: DelegateOptions): Promise<void> {
  const config = configFrom(options);
  const token = await readToken();
  const form = {
    grant_type: TOKEN_EXCHANGE,
    subject_token_type: 'urn:ietf:params:oauth:token-type:jwt',
    agent,
    purpose,
    scope: tools?.replaceAll(',', ' '),
    expires_in: ttl && Math.ceil(ttl / 1000),
  };
  const { access_token } = await withBus(config, async (bus) => {
    const access = openAccess(bus, config);
    const exchanging = { access, key: tokenKey(config), maxLifetime: config.identity.max_delegation };
    return exchangeToken(exchanging, await access.authenticate({ token }), form);
  });
  console.log(access_token);
}

async function change(
  kind: Revocation['class'],
  given: string,
  options: GlobalOptions & { lift?: boolean },
): Promise<void> {
  const config = configFrom(options);
  const named = { class: kind, id: given === '-' ? (await readAll(process.stdin)).trim() : given };
  const link = await withBus(config, (bus) => (options.lift ? lift : revoke)(bus, named, operator(config)));
  console.log(printable(`The ${kind} ${link.id} is ${options.lift ? 'no longer ' : ''}revoked.`));
}

async function list(options: GlobalOptions & { json?: boolean }): Promise<void> {
  const all = await withBus(configFrom(options), async (bus) => (await watchRevocations(bus)()).all());
  printList(
    options,
    all,
    'Nothing is revoked.',
    (each) => `${each.class.padEnd(8)}  ${each.id}  since ${each.revoked_at}, by ${each.revoked_by}`,
  );
}

function apiKey(ttl: number): void {
  const { key, sha256 } = newApiKey();
  console.log(key);
  console.error(
    "Give the key to the partner: it is not kept. Add this under api_keys in the partner's file, and apply it:",
  );
  console.error(`  - { sha256: "${sha256}", expires: ${new Date(Date.now() + ttl).toISOString()} }`);
}
