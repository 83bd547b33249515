import { DEFAULT_CONFIG_FILE, DEFAULT_DATA_DIR } from '@parley/runtime';
import { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { addAccessCommands } from './commands/access.ts';
import { addAttributeCommands } from './commands/attributes.ts';
import { addAuditCommands } from './commands/audit.ts';
import { addBackupCommands } from './commands/backup.ts';
import { addCallCommand } from './commands/call.ts';
import { addChatCommand } from './commands/chat.ts';
import { addConsentCommands } from './commands/consent.ts';
import { addDemoCommand } from './commands/demo.ts';
import { addDirectoryCommands } from './commands/directory.ts';
import { addDlqCommands } from './commands/dlq.ts';
import { addDoctorCommand } from './commands/doctor.ts';
import { addGroupsCommand } from './commands/groups.ts';
import { addInitCommand } from './commands/init.ts';
import { addJointCommands } from './commands/joint.ts';
import { addKeysCommands } from './commands/keys.ts';
import { addLoginCommand } from './commands/login.ts';
import { addLoopCommands } from './commands/loops.ts';
import { addNatsCommands } from './commands/nats.ts';
import { addPartnerCommands } from './commands/partner.ts';
import { addPolicyCommands } from './commands/policy.ts';
import { addProofCommands } from './commands/proof.ts';
import { addSecretsCommand } from './commands/secrets.ts';
import { addSendCommand } from './commands/send.ts';
import { addServeCommands } from './commands/serve.ts';
import { addSlimNodeCommand } from './commands/slim-node.ts';
import { addStatusCommand } from './commands/status.ts';
import { addReviewCommands, addSubjectCommands } from './commands/subjects.ts';
import { addTokenCommand } from './commands/token.ts';
import { addWorkflowCommands } from './commands/workflow.ts';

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

  addServeCommands(parley);
  addSendCommand(parley);
  addChatCommand(parley);
  addLoopCommands(parley);
  addTokenCommand(parley);
  addInitCommand(parley);
  addDemoCommand(parley);
  addLoginCommand(parley);
  addAccessCommands(parley);
  addSubjectCommands(parley);
  addReviewCommands(parley);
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
