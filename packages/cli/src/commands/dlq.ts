import type { Command } from 'commander';
import { withBus } from '../open-bus.ts';
import { operator } from '../operator.ts';
import { parseCount } from '../parse-flags.ts';
import { printable, printList } from '../print.ts';
import { configFrom, type GlobalOptions } from '../services.ts';
import { userOption } from '../shared-flags.ts';

type Options = GlobalOptions & { json?: boolean };

const oneLine = (text: string) => printable(text).replace(/\s/g, ' ');

export function addDlqCommands(parley: Command): void {
  const dlq = parley.command('dlq').description('see and retry the messages that could not be handled');
  dlq
    .command('list')
    .description('list dead letters, newest first')
    .option('--limit <count>', 'how many', parseCount, 50)
    .option('--before <id>', 'only those older than this one', parseCount)
    .option('--json', 'print JSON')
    .action((_, command) => list(command.optsWithGlobals()));
  dlq
    .command('show')
    .description('show one, with its reason and its message')
    .argument('<id>', 'from parley dlq list', parseCount)
    .option('--json', 'print JSON')
    .action((id, _, command) => show(id, command.optsWithGlobals()));
  dlq
    .command('retry')
    .description('publish its message again, once the cause is mended')
    .argument('<id>', 'from parley dlq list', parseCount)
    .addOption(userOption('doing it'))
    .action((id, _, command) => retry(id, command.optsWithGlobals()));
}

async function list(options: Options & { limit: number; before?: number }): Promise<void> {
  const letters = await withBus(configFrom(options), (bus) => bus.deadLetters().list(options.limit, options.before));
  printList(options, letters, 'There is no dead letter.', ({ id, received_at, service, code, state, subject }) =>
    oneLine([id, received_at, service, code, state.replaceAll('_', ' '), subject].join('  ')),
  );
}

async function show(id: number, options: Options): Promise<void> {
  const letter = await withBus(configFrom(options), (bus) => bus.deadLetters().get(id));
  const { body_base64, ...facts } = letter;
  const lines = Object.entries(facts).map(([key, value]) => `${key.padEnd(12)} ${oneLine(String(value))}`);
  const body = printable(Buffer.from(body_base64, 'base64').toString());
  console.log(options.json ? JSON.stringify(letter) : [...lines, '', body].join('\n'));
}

async function retry(id: number, options: Options & { user?: string }): Promise<void> {
  const config = configFrom(options);
  const { subject } = await withBus(config, (bus) => bus.deadLetters().retry(id, operator(config, options.user)));
  console.log(`Published again on ${oneLine(subject)}. If it fails again, it gets a new letter.`);
}
