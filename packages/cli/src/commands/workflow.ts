import { existsSync, statSync } from 'node:fs';
import { hasPolicy, NO_POLICY, reviewPolicy } from '@parley/gateway';
import { counted, isObject, ParleyError, reasonOf } from '@parley/protocol';
import { settingsOf } from '@parley/runtime';
import { compile, libraryOf, readWorkflow, workflow as workflowService } from '@parley/workflow';
import type { Command } from 'commander';
import { commandLine } from '../command-line.ts';
import { readData } from '../message-flags.ts';
import { parseWord } from '../parse-flags.ts';
import { printable } from '../print.ts';
import { runChatCommand } from '../run-chat-command.ts';
import { configFrom, type GlobalOptions } from '../services.ts';
import { userOption } from '../shared-flags.ts';
import { openTerminalChannel, type TalkOptions } from '../terminal-channel.ts';
import { tellOfApproval } from './send.ts';

export function addWorkflowCommands(parley: Command): void {
  const workflow = parley.command('workflow').description('check, run and approve workflows');
  const asUser = (name: string) => workflow.command(name).addOption(userOption()).option('--json', 'print JSON');

  workflow
    .command('check')
    .description("check workflows against the policy's files; it needs no mesh")
    .argument('[workflows...]', 'names or files (default: all)')
    .action((given, _, command) => check(given, command.optsWithGlobals()));
  asUser('list')
    .description('list the workflows of the running mesh, with any reason why one cannot run')
    .action((_, command) => runChatCommand('/workflow', command));
  asUser('run')
    .description('run a workflow, show its progress, and print its output')
    .argument('<name>', "its file's name", parseWord)
    .argument('[input]', 'a JSON object, @FILE, or - to read standard input', '{}')
    .option('--detach', "print the run's id, and do not wait")
    .action((name, input, _, command) => run(name, input, command.optsWithGlobals()));
  asUser('status')
    .description("show a run's steps, or list the latest runs")
    .argument('[run]', "the run's id", parseWord)
    .action((id = '', _, command) => runChatCommand(`/workflow status ${id}`, command));
  asUser('approve')
    .description('let a waiting step run')
    .argument('<run>', "the run's id", parseWord)
    .argument('[step]', 'needed once a run has asked about more than one', parseWord)
    .action((id, step = '', _, command) => runChatCommand(`/workflow approve ${id} ${step}`, command));
  asUser('reject')
    .description('refuse a waiting step, which then fails')
    .argument('<run>', "the run's id", parseWord)
    .argument('<step>', "the step's name", parseWord)
    .option('--reason <text>', "what the run's owner is told", '')
    .action((id, step, { reason }, command) => runChatCommand(`/workflow reject ${id} ${step} ${reason}`, command));
  asUser('cancel')
    .description('end a run, and stop its steps')
    .argument('<run>', "the run's id", parseWord)
    .action((id, _, command) => runChatCommand(`/cancel ${id}`, command));
}

async function check(given: string[], options: GlobalOptions): Promise<void> {
  const mesh = configFrom(options);
  const library = libraryOf(mesh, settingsOf(workflowService, mesh));
  const policy = hasPolicy(mesh) ? (await reviewPolicy(mesh)).policy : NO_POLICY;
  const names = given.length ? given : library.names();
  const mistakes = names.length ? [] : [`There is no workflow in ${library.dir}. Put one there, or set workflow.dir.`];
  for (const name of names) {
    try {
      const read = existsSync(name) && statSync(name).isFile() ? readWorkflow(name) : library.read(name);
      const { length } = compile(read, { mesh, policy }).steps;
      console.log(`${read.name} is valid, with ${counted(length, 'step')}.`);
    } catch (error) {
      mistakes.push(reasonOf(error));
    }
  }
  if (mistakes.length) throw new ParleyError('invalid_config', printable(mistakes.join('\n')));
}

async function run(
  name: string,
  given: string,
  options: TalkOptions & { detach?: boolean; json?: boolean },
): Promise<void> {
  const line = `/workflow run ${name} ${JSON.stringify(await readData(given))}`;
  const channel = await openTerminalChannel(options);
  const left = new AbortController();
  let run_id: string | undefined;
  try {
    const response = await channel.ask(line, {
      stream: true,
      signal: left.signal,
      onProgress(each) {
        if (each.type === 'stream') process.stderr.write(printable(each.content));
        else if (each.type === 'status' && isObject(each.data)) {
          run_id = String(each.data.run_id);
          if (options.detach) left.abort();
          else console.error(`Started. If you leave, it goes on: ${commandLine(`workflow status ${run_id}`, options)}`);
        } else tellOfApproval(each, options);
      },
    });
    if (options.json) console.log(JSON.stringify(response));
    if (response.type === 'error')
      throw new ParleyError(
        response.code === 'invalid_workflow' ? 'invalid_config' : 'command_failed',
        printable(response.content),
      );
    if (!options.json) console.log(options.detach ? response.in_reply_to : printable(response.content));
  } catch (error) {
    if (!left.signal.aborted) throw error;
    console.log(options.json ? JSON.stringify({ run_id }) : run_id);
  } finally {
    await channel.close();
  }
}
