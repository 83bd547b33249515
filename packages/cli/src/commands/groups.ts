import { ParleyError, SlimSession, slimSessionSubjects } from '@parley/protocol';
import { type Bus, within } from '@parley/runtime';
import type { Command } from 'commander';
import { withBus } from '../open-bus.ts';
import { configFrom, type GlobalOptions } from '../services.ts';
import { printable } from '../terminal-channel.ts';

const PATIENCE_MS = 3000;

export function addGroupsCommand(parley: Command): void {
  parley
    .command('groups')
    .description('show how the bridge stands in each SLIM group')
    .option('--json', 'print JSON')
    .action((_, command) => groups(command.optsWithGlobals()));
}

async function groups(options: GlobalOptions & { json?: boolean }): Promise<void> {
  const sessions = await withBus(configFrom(options), askBridge);
  const lines = sessions.map(({ group_id, state, member_count, last_key_ratchet, error_message }) => {
    const detail = state === 'active' ? `${member_count} members, keys of ${last_key_ratchet}` : error_message;
    return printable([group_id, state, detail].filter(Boolean).join('  '));
  });
  console.log(options.json ? JSON.stringify(sessions) : lines.join('\n') || 'The bridge has no group.');
}

/** The sessions of the bridge that is in the groups, or nothing if none answers. */
export function groupSessions(bus: Bus): Promise<SlimSession[] | undefined> {
  const { query, report } = slimSessionSubjects;
  const heard = new Promise<SlimSession[]>((resolve) =>
    bus.listen(report, (body) => resolve(SlimSession.array().parse(body))),
  );
  bus.broadcast(query, {});
  return within(PATIENCE_MS, heard);
}

async function askBridge(bus: Bus): Promise<SlimSession[]> {
  const sessions = await groupSessions(bus);
  if (sessions) return sessions;
  throw new ParleyError(
    'unavailable',
    'No slim-bridge answered. If the mesh started before it had a policy, start it again.',
  );
}
