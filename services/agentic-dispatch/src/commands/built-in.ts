import { addTurn } from '../conversation.ts';
import { approvalCommands } from './approval-commands.ts';
import { type Command, type Commands, commandsFor, say } from './command.ts';
import { consentCommand } from './consent-command.ts';
import { signalCommands } from './signal-commands.ts';
import { viewCommands } from './view-commands.ts';
import { workflowCommand } from './workflow-command.ts';

export const builtInCommands: Commands = new Map(
  Object.entries<Command>({
    help: {
      usage: '/help',
      help: 'Show available commands',
      run({ caller, commands }) {
        const lines = commandsFor(caller, commands).map(([, { usage, help }]) => `${usage} - ${help}`);
        return say(['Available commands:', ...lines].join('\n'));
      },
    },
    ...viewCommands,
    ...signalCommands,
    ...approvalCommands,
    consent: consentCommand,
    workflow: workflowCommand,
    new: {
      usage: '/new',
      help: 'Start a new conversation, without the history so far',
      async run({ conversations, conversationId, turnId, at }) {
        await conversations.apply(conversationId, (state) => addTurn(state, { id: turnId, at, reset: true }, false));
        return say('Your next message starts a new conversation.');
      },
    },
  }),
);
