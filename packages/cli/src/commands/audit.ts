import {
  asciiJson,
  catchUp,
  describeRecord,
  describeReport,
  describeVerified,
  exportLog,
  type Filter,
  proveRecord,
  queryLog,
  type ReportFilter,
  reportOn,
  resumeLog,
  type Trail,
  verifyFile,
  withContent,
} from '@parley/audit-sink';
import type { Config } from '@parley/runtime';
import type { Command } from 'commander';
import { trailOn } from '../audit-trail.ts';
import { withBus } from '../open-bus.ts';
import { operator } from '../operator.ts';
import { ownKeys } from '../own-keys.ts';
import { parseCount } from '../parse-flags.ts';
import { configFrom, type GlobalOptions } from '../services.ts';
import { parseIndex, parseTime } from './audit-flags.ts';

type Options = GlobalOptions & { json?: boolean; content?: boolean };

export function addAuditCommands(parley: Command): void {
  const audit = parley.command('audit').description('query, export, verify and report on the audit log');
  const filtering = (name: string) =>
    audit
      .command(name)
      .option('--partner <name>', "only this partner's")
      .option('--contract <id>', "only this contract's")
      .option('--since <time>', 'from this date or time, or this long ago, like 7d', parseTime)
      .option('--until <time>', 'before this date or time, or this long ago', parseTime)
      .option('--json', 'print JSON');

  filtering('query')
    .description('list the latest records that match')
    .option('--type <type>', 'like tool.called, tool or "*.received"')
    .option('--actor <id>', 'who acted, or is in the chain')
    .option('--loop <id>', "only this loop's")
    .option('--exchange <id>', 'only those about this request')
    .option('--limit <count>', 'how many to list', parseCount, 100)
    .option('--content', 'show the content that has not been erased')
    .action((_, command) => query(command.optsWithGlobals()));
  audit
    .command('export')
    .description('print the whole log as JSON Lines, ending in a signed seal')
    .action((_, command) =>
      reading(command.optsWithGlobals(), async (trail, config) => print(exportLog(trail, await ownKeys(config)))),
    );
  audit
    .command('verify')
    .description('check an export or a proof, offline')
    .argument('<file>', 'from parley audit export or parley audit prove')
    .requiredOption('--keys <jwks-file>', "the signer's keys, from parley keys public")
    .option('--checkpoint <file>', 'checkpoints that the export must extend')
    .option('--json', 'print JSON')
    .action(async (file, options) => {
      const verified = await verifyFile(file, options);
      console.log(options.json ? asciiJson(verified) : describeVerified(verified));
    });
  audit
    .command('prove')
    .description('print a proof that one record is in the log, which shows no other')
    .argument('<index>', "the record's index, from parley audit query", parseIndex)
    .option('--content', 'include its content and salt')
    .action((index, _, command) => prove(index, command.optsWithGlobals()));
  filtering('report')
    .description("show each contract's compliance and service level")
    .action((_, command) => report(command.optsWithGlobals()));
  audit
    .command('resume')
    .description('record that the log no longer extends its checkpoints, and let it go on')
    .action((_, command) => resume(command.optsWithGlobals()));
}

function query(options: Options & Filter & { limit: number }): Promise<void> {
  return reading(options, async (trail) => {
    const { records, total } = await queryLog(trail, options, options.limit);
    async function* lines() {
      let left = records.length;
      if (options.json) yield '[\n';
      for await (const record of options.content ? withContent(trail, records) : records) {
        yield options.json ? `${asciiJson(record)}${--left ? ',' : ''}\n` : `${describeRecord(record)}\n`;
      }
      if (options.json) yield ']\n';
      else if (!total) yield 'No record matches.\n';
    }
    await print(lines());
    if (total > records.length) console.error(`parley: These are the latest of ${total}. Raise --limit for more.`);
  });
}

function prove(index: number, options: Options): Promise<void> {
  return reading(options, async (trail, config) => {
    console.log(asciiJson(await proveRecord(trail, await ownKeys(config), index, Boolean(options.content))));
  });
}

function report(options: Options & ReportFilter): Promise<void> {
  return reading(options, async (trail) => {
    const found = await reportOn(trail, options);
    console.log(options.json ? asciiJson(found) : describeReport(found));
  });
}

async function resume(options: Options): Promise<void> {
  const aside = await withTrail(options, (trail, config) => resumeLog(trail, operator(config)));
  console.log(
    aside
      ? `The break is recorded, and the log goes on. The earlier checkpoints are evidence: keep ${aside}`
      : 'The log extends its checkpoints, so nothing was changed.',
  );
}

function withTrail<T>(options: GlobalOptions, work: (trail: Trail, config: Config) => Promise<T>): Promise<T> {
  const config = configFrom(options);
  return withBus(config, (bus) => work(trailOn(bus, config), config));
}

function reading(options: GlobalOptions, work: (trail: Trail, config: Config) => Promise<void>): Promise<void> {
  return withTrail(options, async (trail, config) => {
    const behind = await catchUp(trail);
    const remedy = 'Check that audit-sink is running and ready';
    if (behind) console.error(`parley: The log is behind: ${behind} stored messages are not read yet. ${remedy}.`);
    await work(trail, config);
  });
}

/** Writes no faster than the reader reads. A reader that has seen enough is no failure, but a full disk is. */
async function print(texts: AsyncIterable<string>): Promise<void> {
  for await (const text of texts) {
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) =>
      process.stdout.write(text, done),
    );
    if (error?.code === 'EPIPE') return;
    if (error) throw new Error(`The output is not complete (${error.message}). Write it somewhere else.`);
  }
}
