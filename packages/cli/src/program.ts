import { DEFAULT_CONFIG_FILE, DEFAULT_DATA_DIR } from '@parley/runtime';
import { Argument, Command, Option } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { addAccessCommands } from './commands/access.ts';
import { addAttributeCommands } from './commands/attributes.ts';
import { addAuditCommands } from './commands/audit.ts';
import { addBackupCommands } from './commands/backup.ts';
import { addCallCommand } from './commands/call.ts';
import { chat } from './commands/chat.ts';
import { addConsentCommands } from './commands/consent.ts';
import { addDemoCommand } from './commands/demo.ts';
import { addDirectoryCommands } from './commands/directory.ts';
import { addDlqCommands } from './commands/dlq.ts';
import { addDoctorCommand } from './commands/doctor.ts';
import { addGroupsCommand } from './commands/groups.ts';
import { init } from './commands/init.ts';
import { addJointCommands } from './commands/joint.ts';
import { addKeysCommands } from './commands/keys.ts';
import { addLoginCommand } from './commands/login.ts';
import { addNatsCommands } from './commands/nats.ts';
import { approvals, approve, loops, reject, trajectory } from './commands/operate.ts';
import { addPartnerCommands } from './commands/partner.ts';
import { addPolicyCommands } from './commands/policy.ts';
import { addProofCommands } from './commands/proof.ts';
import { addSecretsCommand } from './commands/secrets.ts';
import { send } from './commands/send.ts';
import { run, up } from './commands/serve.ts';
import { addSlimNodeCommand } from './commands/slim-node.ts';
import { addStatusCommand } from './commands/status.ts';
import { token } from './commands/token.ts';
import { addWorkflowCommands } from './commands/workflow.ts';
import { parseCallId, parseDuration, parseId, parseJsonObject, parsePort } from './parse-flags.ts';
import { services } from './services.ts';

const EXAMPLES = `
Examples:
  parley demo                           watch two organisations' meshes work together
  parley up --model ollama:qwen3:8b     start everything, with a local model
  parley send "hello"                   ask the running mesh one thing
  parley init                           write a commented ${DEFAULT_CONFIG_FILE}

Exit codes: 0 done, 1 failed, 2 bad usage or configuration.`;

export function program(): Command {
  const parley = new Command('parley')
    .description('An agent mesh on NATS JetStream that partner organisations can talk to.')
    .version(manifest.version)
    .option('--config <file>', `YAML or JSON configuration (default: ${DEFAULT_CONFIG_FILE}, if present)`)
    .option('--data-dir <dir>', 'where the mesh keeps its data and secrets', DEFAULT_DATA_DIR)
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help to see how the command is used.')
    .addHelpText('after', EXAMPLES)
    .exitOverride();

  const serving = (name: string) =>
    parley
      .command(name)
      .option('--model <provider:name>', 'the default model: ollama:NAME or openai:NAME')
      .option('--port <number>', 'the HTTP port, instead of http.port; 0 picks a free one', parsePort);
  const asUser = (name: string) =>
    parley.command(name).option('--user <id>', 'who is speaking (default: your login name)', parseId);
  const listing = (name: string) => asUser(name).option('--json', 'print JSON');
  const talking = (name: string) =>
    asUser(name).option(
      '--conversation <name>',
      'carry on the conversation of this name (default: start a new one)',
      parseId,
    );

  serving('up')
    .description('run every configured service, and NATS too unless nats.url is set')
    .action((_, command) => up(command.optsWithGlobals()));
  serving('run')
    .description('run one service')
    .addArgument(new Argument('<service>').choices(services.map(({ name }) => name)))
    .option('--allow-idle', 'stay up and ready when the service has nothing to do, instead of exiting')
    .action((name, _, command) => run(name, command.optsWithGlobals()));
  talking('send')
    .description('send one message and print the final answer')
    .argument('<text...>', 'the message, a command like /help, or - to read standard input')
    .option('--timeout <duration>', 'stop waiting after this long, like 30s', parseDuration)
    .option('--json', 'print the whole response as JSON')
    .action((words, _, command) => send(words.join(' '), command.optsWithGlobals()));
  talking('chat')
    .description('talk to the mesh; Ctrl-C cancels a turn and Ctrl-D leaves')
    .action((_, command) => chat(command.optsWithGlobals()));
  listing('loops')
    .description('list the latest loops that you may see')
    .action((_, command) => loops(command.optsWithGlobals()));
  listing('trajectory')
    .description('show the steps of a loop')
    .argument('<loop>', "the loop's id", (id) => parseId(id.trim()))
    .action((id, _, command) => trajectory(id, command.optsWithGlobals()));
  listing('approvals')
    .description('list the tool calls that wait for approval')
    .argument('[call]', 'show this call alone, and in full', parseCallId)
    .action((id, _, command) => approvals(id, command.optsWithGlobals()));
  asUser('approve')
    .description('let a waiting tool call run')
    .argument('<call>', "the call's id, from parley approvals", parseCallId)
    .option('--arguments <json>', 'run it with these arguments instead', parseJsonObject)
    .action((id, _, command) => approve(id, command.optsWithGlobals()));
  asUser('reject')
    .description('refuse a waiting tool call')
    .argument('<call>', "the call's id, from parley approvals", parseCallId)
    .option('--reason <text>', 'what the model is told')
    .action((id, _, command) => reject(id, command.optsWithGlobals()));
  parley
    .command('token')
    .description('print a bearer token for the HTTP API')
    .requiredOption('--user <id>', 'the user that it speaks for', parseId)
    .addOption(
      new Option('--ttl <duration>', 'how long it is valid').argParser(parseDuration).default(30 * 864e5, '30d'),
    )
    .action((_, command) => token(command.optsWithGlobals()));
  parley
    .command('init')
    .description(`write a commented configuration to --config, or to ${DEFAULT_CONFIG_FILE}`)
    .action((_, command) => init(command.optsWithGlobals()));
  addDemoCommand(parley);
  addLoginCommand(parley);
  addAccessCommands(parley);
  addConsentCommands(parley);
  addKeysCommands(parley);
  addPartnerCommands(parley);
  addPolicyCommands(parley);
  addCallCommand(parley);
  addGroupsCommand(parley);
  addAuditCommands(parley);
  addDlqCommands(parley);
  addDirectoryCommands(parley);
  addWorkflowCommands(parley);
  addJointCommands(parley);
  addProofCommands(parley);
  addAttributeCommands(parley);
  addNatsCommands(parley);
  addStatusCommand(parley);
  addDoctorCommand(parley);
  addBackupCommands(parley);
  addSecretsCommand(parley);
  addSlimNodeCommand(parley);
  return parley;
}
