import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  accuracyOf,
  jointCompute,
  Ledger,
  progressSubject,
  type Round,
  RUN_TOOL,
  readExamples,
} from '@parley/joint-compute';
import { after, decodeText, deriveId, ParleyError, tryParse } from '@parley/protocol';
import { callTool, configPath, setting, settingsOf, watchTools } from '@parley/runtime';
import type { Command } from 'commander';
import { z } from 'zod';
import { withBus } from '../open-bus.ts';
import { operator } from '../operator.ts';
import { parseId } from '../parse-flags.ts';
import { printable, printList } from '../print.ts';
import { configFrom, type GlobalOptions } from '../services.ts';
import { userOption } from '../shared-flags.ts';

const ModelFile = z.object({ format: z.literal(1), job: z.string(), parameters: z.array(z.number()) });
const Trained = ModelFile.extend({ version: z.int(), stopped: z.string().optional() });

export function addJointCommands(parley: Command): void {
  const joint = parley.command('joint').description('add up figures, or train a model, with partners');
  joint
    .command('run')
    .description("run a job that this organisation coordinates; it prints the total, or the model's file")
    .argument('<job>')
    .option('--from <file>', 'the model to start from (default: all zeros)')
    .option('--out <dir>', 'where the model goes', 'models')
    .option('--id <id>', "an earlier run's, to wait for that one again", parseId)
    .addOption(userOption('running it'))
    .action((job, _, command) => run(job, command.optsWithGlobals()));
  joint
    .command('budget')
    .description("show how much of each data set's privacy budget is spent")
    .option('--json', 'print JSON')
    .action((_, command) => budget(command.optsWithGlobals()));
  joint
    .command('score')
    .description('print the accuracy of a logistic regression on a CSV file; it needs no mesh')
    .argument('<model>', "the model's file")
    .argument('[csv]', "default: this organisation's own data")
    .action((model, csv, _, command) => score(model, csv, command.optsWithGlobals()));
}

function readModel(file: string) {
  try {
    return ModelFile.parse(tryParse(decodeText(readFileSync(file)) ?? ''));
  } catch {
    throw new ParleyError('invalid_config', `${file} is not a model. Give JSON with format 1, job and parameters.`);
  }
}

function tell({ round, parties, dropped, samples }: Round): void {
  const heading = `Round ${round}: ${parties.join(', ')}${samples ? `, with ${samples} samples` : ''}`;
  const absent = Object.entries(dropped).map(([name, why]) => `  without ${name}: ${why}`);
  console.error(printable([heading, ...absent].join('\n')));
}

async function run(
  job: string,
  options: GlobalOptions & { from?: string; out: string; id?: string; user?: string },
): Promise<void> {
  const config = configFrom(options);
  const own = [...settingsOf(jointCompute, config).jobs].flatMap(([name, { coordinator }]) =>
    coordinator === config.org.id.toLowerCase() ? name : [],
  );
  if (!own.includes(job))
    throw new ParleyError(
      'invalid_config',
      `This organisation coordinates no job ${job}. ${own.length ? setting.suggest(job, own) : 'Add one under joint_compute.jobs.'}`,
    );
  const { id: given = crypto.randomUUID() } = options;
  const id = deriveId('joint', job, given);
  const principal = operator(config, options.user);
  const input = { job, parameters: options.from && readModel(options.from).parameters };

  const result = await withBus(config, async (bus) => {
    const tool = (await watchTools(bus, config)()).find(({ name }) => name === RUN_TOOL);
    if (!tool)
      throw new ParleyError('unavailable', 'joint-compute does not run. Start the mesh with this configuration.');
    console.error(`Started. If you leave, it goes on, and --id ${given} gets its result.`);
    bus.listen(progressSubject(id), (round) => tell(round as Round));
    const deadline = after(new Date().toISOString(), tool.timeout_ms ?? 0);
    return callTool(bus, {
      id,
      idempotency_key: id,
      name: RUN_TOOL,
      arguments: input,
      principal,
      approved_by: principal.id,
      deadline,
    });
  });
  if (!result?.content) throw new Error(printable(result?.error ?? 'The job gave no outcome in time.'));

  const { data: model } = Trained.safeParse(tryParse(result.content));
  if (!model) return console.log(printable(result.content));
  const file = join(options.out, `${job}.v${model.version}.json`);
  mkdirSync(options.out, { recursive: true });
  writeFileSync(file, `${result.content}\n`);
  console.log(file);
  if (model.stopped)
    throw new Error(printable(`That model has only the rounds before one that failed. ${model.stopped}`));
}

async function budget(options: GlobalOptions & { json?: boolean }): Promise<void> {
  const config = configFrom(options);
  const rows = await withBus(config, (bus) =>
    Promise.all(
      [...settingsOf(jointCompute, config).datasets].map(async ([dataset, limit]) => ({
        dataset,
        ...limit,
        spent: await new Ledger(bus).spent(dataset, limit),
      })),
    ),
  );
  printList(
    options,
    rows,
    'No data set has a budget.',
    ({ dataset, epsilon, delta, spent }) =>
      `${dataset}: epsilon ${spent.epsilon.toFixed(2)} of ${epsilon} is spent, at delta ${delta}, in ${spent.rounds} rounds`,
  );
}

function score(file: string, csv: string | undefined, options: GlobalOptions): void {
  const config = configFrom(options);
  const { job, parameters } = readModel(file);
  const { jobs, logistic_regression } = settingsOf(jointCompute, config);
  const regression = logistic_regression.get(jobs.get(job)?.tool ?? '');
  if (!regression || parameters.length !== regression.features.size + 1)
    throw new ParleyError(
      'invalid_config',
      printable(`No logistic regression here fits the job ${job}. Score it in its own framework.`),
    );
  const examples = readExamples(csv ?? configPath(config, regression.csv), regression);
  console.log(
    `${(100 * accuracyOf(parameters, examples)).toFixed(1)}% of ${examples.length} rows are predicted right.`,
  );
}
