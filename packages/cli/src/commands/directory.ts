import { directoryBridge, discover, openDirectory, Registrations } from '@parley/directory-bridge';
import { hasPolicy, type Partner, pinnedPartners } from '@parley/gateway';
import { ParleyError } from '@parley/protocol';
import { type Config, settingsOf } from '@parley/runtime';
import type { Command } from 'commander';
import { withBus } from '../open-bus.ts';
import { parseCount } from '../parse-flags.ts';
import { printable, printList } from '../print.ts';
import { configFrom, type GlobalOptions } from '../services.ts';

interface Options extends GlobalOptions {
  skill?: string[];
  domain?: string[];
  limit?: number;
  json?: boolean;
}

const repeated = (value: string, earlier: string[] = []) => [...earlier, value.trim()];

export function addDirectoryCommands(parley: Command): void {
  parley
    .command('discover')
    .description('find agents in the directory')
    .option('--skill <name>', 'an OASF skill, by number, name or part of a name; repeat it to need several', repeated)
    .option('--domain <name>', 'an OASF domain, likewise', repeated)
    .option('--limit <number>', 'the most to list (default: 20, at most 100)', parseCount)
    .option('--json', 'print JSON')
    .action((_, command) => find(command.optsWithGlobals()));
  parley
    .command('registrations')
    .description("list this mesh's records in the directory")
    .option('--json', 'print JSON')
    .action((_, command) => registrations(command.optsWithGlobals()));
}

/** One line, whatever the directory has put in it. */
const line = (...parts: unknown[]) =>
  printable(
    parts
      .filter(Boolean)
      .join('  ')
      .replace(/[\n\t]/g, ' '),
  );

async function find(options: Options): Promise<void> {
  const config = configFrom(options);
  const api = await openDirectory(settingsOf(directoryBridge, config), config);
  const query = { skills: options.skill, domains: options.domain, limit: options.limit };
  const found = await discover(api, query, await partnersOf(config)).finally(api.close);
  if (options.json) return console.log(JSON.stringify(found));

  const listings = found.agents.map(
    ({ name, version, signed_by, description, skills, domains, urls, cid, agent_did }) =>
      [
        line(name, version, signed_by ? `signed by the partner ${signed_by}` : 'not signed by a partner'),
        ...[description, ...skills, ...domains, ...urls, cid ?? agent_did]
          .filter(Boolean)
          .map((each) => `  ${line(each)}`),
      ].join('\n'),
  );
  console.log(listings.join('\n\n') || 'The directory lists no such agent.');
  if (found.skipped) console.error(`parley: ${found.skipped} more could not be read.`);
}

/** The policy in force has each partner's newest keys, and what has been revoked. */
function partnersOf(config: Config): Promise<Partner[]> {
  return withBus(config, (bus) => pinnedPartners(bus)()).catch((error) => {
    if (!(error instanceof ParleyError) || error.code !== 'unavailable') throw error;
    if (hasPolicy(config)) console.error(`parley: Signatures are not checked. ${error.message}`);
    return [];
  });
}

function stateOf(registration: { announced?: unknown } | undefined): string {
  if (!registration) return 'unregistered';
  return registration.announced ? 'announced' : 'registered';
}

async function registrations(options: Options): Promise<void> {
  const listed = await withBus(configFrom(options), async (bus) => {
    const stored = new Registrations(bus);
    await stored.sync();
    return [...stored.all].map(([entity_id, { agent_did, directory, current }]) => ({
      entity_id,
      agent_did,
      directory,
      registration_id: current?.id,
      registered_at: current?.registered_at,
      state: stateOf(current),
    }));
  });
  printList(options, listed, 'Nothing is registered.', ({ entity_id, state, registration_id }) =>
    line(entity_id, state, registration_id),
  );
}
