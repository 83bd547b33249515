import type { Command } from 'commander';
import { parseCallId, parseId, parseJsonObject } from '../parse-flags.ts';
import { runChatCommand } from '../run-chat-command.ts';
import { userOption } from '../shared-flags.ts';

export function addLoopCommands(parley: Command): void {
  const asUser = (name: string) => parley.command(name).addOption(userOption());
  const listing = (name: string) => asUser(name).option('--json', 'print JSON');

  listing('loops')
    .description('list the latest loops that you may see')
    .action((_, command) => runChatCommand('/loops all', command));
  listing('trajectory')
    .description('show the steps of a loop')
    .argument('<loop>', "the loop's id", (id) => parseId(id.trim()))
    .action((id, _, command) => runChatCommand(`/trajectory ${id}`, command));
  listing('approvals')
    .description('list the tool calls that wait for approval')
    .argument('[call]', 'show this call alone, and in full', parseCallId)
    .action((id = '', _, command) => runChatCommand(`/approvals ${id}`, command));
  asUser('approve')
    .description('let a waiting tool call run')
    .argument('<call>', "the call's id, from parley approvals", parseCallId)
    .option('--arguments <json>', 'run it with these arguments instead', parseJsonObject)
    .action((id, { arguments: modified }, command) =>
      runChatCommand(modified ? `/modify ${id} ${modified}` : `/approve ${id}`, command),
    );
  asUser('reject')
    .description('refuse a waiting tool call')
    .argument('<call>', "the call's id, from parley approvals", parseCallId)
    .option('--reason <text>', 'what the model is told')
    .action((id, { reason = '' }, command) => runChatCommand(`/reject ${id} ${reason}`, command));
}
