import { ParleyError, type SlimSession } from '@parley/protocol';
import { querySlimSessions } from '@parley/runtime';
import type { Command } from 'commander';
import { withBus } from '../open-bus.ts';
import { printList } from '../print.ts';
import { configFrom, type GlobalOptions } from '../services.ts';

export function addGroupsCommand(parley: Command): void {
  parley
    .command('groups')
    .description('show how the bridge stands in each SLIM group')
    .option('--json', 'print JSON')
    .action((_, command) => groups(command.optsWithGlobals()));
}

async function groups(options: GlobalOptions & { json?: boolean }): Promise<void> {
  const sessions = await withBus(configFrom(options), (bus) => querySlimSessions(bus));
  if (!sessions) {
    throw new ParleyError(
      'unavailable',
      'No slim-bridge answered. If the mesh started before it had a policy, start it again.',
    );
  }
  printList(options, sessions, 'The bridge has no group.', describe);
}

function describe({ group_id, state, member_count, last_key_ratchet, error_message }: SlimSession): string {
  const detail = state === 'active' ? `${member_count} members, keys of ${last_key_ratchet}` : error_message;
  return [group_id, state, detail].filter(Boolean).join('  ');
}
