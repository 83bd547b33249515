import { TRUST_LEVELS, writePartner } from '@parley/gateway';
import { type Card, fingerprintOf, identityKey, type OrgKeys, readCard, signCard } from '@parley/identity';
import { Classification, ParleyError, reasonOf } from '@parley/protocol';
import { type Config, readText, settingsOf } from '@parley/runtime';
import { slimBridge, slimNameOf } from '@parley/slim-bridge';
import { type Command, Option } from 'commander';
import { commandLine, quote } from '../command-line.ts';
import { ownKeys } from '../own-keys.ts';
import { printable } from '../print.ts';
import { configFrom, type GlobalOptions } from '../services.ts';

interface AcceptOptions extends GlobalOptions {
  fingerprint?: string;
  as?: string;
  trust?: string;
  ceiling?: string;
}

export function addPartnerCommands(parley: Command): void {
  const partner = parley.command('partner').description('swap cards with another organisation');
  partner
    .command('invite')
    .description("print this organisation's card, for a partner to accept")
    .action((_, command) => invite(command.optsWithGlobals()));
  partner
    .command('accept')
    .description("write a partner's file into the policy from its card, or renew its keys")
    .argument('<card>', 'the file that its parley partner invite printed')
    .option('--fingerprint <hex>', 'as its operator gave it to you, by another way than the card came')
    .option('--as <name>', 'what to call it here (default: what it calls itself)')
    .addOption(new Option('--trust <level>', 'default: verified').choices(TRUST_LEVELS))
    .addOption(
      new Option('--ceiling <classification>', 'the most that it may be sent; default: public').choices(
        Classification.options,
      ),
    )
    .action((file, _, command) => accept(file, command.optsWithGlobals()));
}

const slimSettings = (config: Config) => settingsOf(slimBridge, config);
const refuse = (problem: string) => new ParleyError('invalid_config', printable(problem));

/** The organisation's card, with its name and its place on SLIM. */
export async function invitation(config: Config, { did, card }: OrgKeys): Promise<string> {
  const slim = slimSettings(config);
  const contact = { id: config.org.id, slim_name: slimNameOf(slim, config), slim_endpoint: slim.slim_endpoint };
  return signCard({ ...(await readCard(card)), contact }, identityKey(config, did));
}

export function acceptCard(config: Config, own: OrgKeys, card: Card, options: Partial<AcceptOptions> = {}) {
  return writePartner(config, card, {
    ...options,
    ownDid: own.did,
    ownSlimName: slimNameOf(slimSettings(config), config),
  });
}

async function invite(options: GlobalOptions): Promise<void> {
  const config = configFrom(options);
  const own = await ownKeys(config);
  console.log(await invitation(config, own));
  console.error('Send this card to the partner. By another way, such as a call, give them its fingerprint:');
  console.error(`  ${fingerprintOf(own.did)}`);
}

async function accept(file: string, options: AcceptOptions): Promise<void> {
  const config = configFrom(options);
  // Mail breaks long lines, and a terminal's copy may have the words around the card.
  const [jws = ''] =
    readText(file)
      .replace(/(?<=[\w.-]{40})[ \t]*\n(?!Send this)/g, '')
      .match(/eyJ[\w-]+\.[\w-]+\.[\w-]{86}/) ?? [];
  const card = await readCard(jws).catch((error) => Promise.reject(refuse(`${file}: ${reasonOf(error)}`)));
  const own = await ownKeys(config);
  const slim = slimSettings(config);
  if (card.did === own.did) throw refuse(`${file} is this organisation's own card. Accept the partner's.`);
  checkFingerprint(card, file, options);

  const { path, isRenewal } = acceptCard(config, own, card, options);

  const apply = commandLine('policy apply', options);
  console.log(`${isRenewal ? 'Renewed the keys in' : 'Wrote'} ${path}. To put it in force: ${apply}`);
  const theirs = card.contact?.slim_endpoint;
  if (isRenewal || theirs === slim.slim_endpoint) return;
  console.log(
    printable(`Both must use one SLIM node. The partner uses ${theirs}, and this mesh ${slim.slim_endpoint}.`),
  );
}

/** The fingerprint is not shown here, so that it cannot be copied from the very card that it is to check. */
function checkFingerprint({ did }: Card, file: string, options: AcceptOptions): void {
  const digits = (text: string) => text.replace(/[\s:-]/g, '').toUpperCase();
  if (options.fingerprint === undefined) {
    const again = commandLine(`partner accept ${quote(file)} --fingerprint 'XXXX XXXX ...'`, options);
    throw refuse(
      `Ask the partner's operator for the fingerprint that their parley keys list shows, then run: ${again}`,
    );
  }
  if (digits(options.fingerprint) === digits(fingerprintOf(did))) return;
  throw new ParleyError(
    'bad_signature',
    `${file} does not have that fingerprint. Check both: the card may not be theirs.`,
  );
}
