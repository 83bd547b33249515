import { Answering, ConsentDesk, describeConsent, describeConsents, Granting } from '@parley/gateway';
import { ParleyError, type Principal, parseAs, reasonOf, tryParse } from '@parley/protocol';
import { type ReadOptions, readQuery, readSubjects } from '@parley/subjects';
import { Argument, type Command, Option } from 'commander';
import type { z } from 'zod';
import { withBus } from '../open-bus.ts';
import { configFrom } from '../services.ts';
import { operator, printable } from '../terminal-channel.ts';

export function addConsentCommands(parley: Command): void {
  addSubjects(parley.command('subjects').description('load and look up the people that data is held about'));
  addReviews(parley);
  addConsents(parley.command('consent').description("see and change a subject's consents, on their behalf"));
}

/** Runs `act` on the running mesh, and prints its words, or with `--json` its data. */
async function atDesk(
  command: Command,
  act: (desk: ConsentDesk, actor: Principal) => Promise<[words: string, data?: unknown]>,
) {
  const config = configFrom(command.optsWithGlobals());
  const [words, data] = await withBus(config, (bus) => act(new ConsentDesk(bus, config), operator(config)));
  console.log(command.opts().json ? JSON.stringify(data ?? null) : printable(words));
}

/** A flag that is wrong is bad usage, not a failure. */
function flagsAs<T>(schema: z.ZodType<T>, flags: unknown): T {
  try {
    return parseAs(schema, flags);
  } catch (error) {
    throw new ParleyError(
      'invalid_config',
      reasonOf(error).replace('The message', 'The command').replace('send', 'run'),
    );
  }
}

function addSubjects(subjects: Command): void {
  subjects
    .command('load')
    .description('add subjects from CSV or JSON Lines, in place of any with their ids')
    .argument('<file>')
    .option('--column <header=field...>', 'what a column holds, where its header does not say')
    .addOption(new Option('--date-order <order>', 'of dates like 03/04/1990').choices(['dmy', 'mdy']))
    .action((file, { column = [], dateOrder }: { column?: string[] } & ReadOptions, command) => {
      const columns = Object.fromEntries(column.map((pair) => [pair.replace(/=[^=]*$/, ''), pair.replace(/^.*=/, '')]));
      const read = readSubjects(file, { columns, dateOrder });
      for (const warning of read.warnings) console.error(printable(`parley: warning: ${warning}`));
      return atDesk(command, async ({ register }, actor) => {
        await register.change(read.subjects, [], actor);
        return [`Loaded ${read.subjects.length} subjects.`];
      });
    });
  subjects
    .command('remove')
    .description('take a subject out, and withdraw their consents')
    .argument('<subject>')
    .action((id, _, command) =>
      atDesk(command, (desk, actor) => desk.remove(id, actor).then(() => [`Removed ${id}.`])),
    );
  subjects
    .command('resolve')
    .description('print whom a query would be taken to mean')
    .argument('<query>', "a JSON object, or a subject's id")
    .action((query, _, command) =>
      atDesk(command, async ({ register }) => {
        const named = query.trimStart().startsWith('{') ? tryParse(query) : query;
        return [JSON.stringify((await register.index()).resolve(readQuery(named)))];
      }),
    );
}

function addReviews(parley: Command): void {
  parley
    .command('reviews')
    .description('list the uncertain matches that wait for a person')
    .option('--json', 'print JSON')
    .action((_, command) =>
      atDesk(command, async ({ reviews }) => {
        const all = await reviews.list();
        const lines = all.flatMap(({ id, partner, query, candidates }) => [
          `${id}  ${partner} asked for ${JSON.stringify(query)}`,
          ...candidates.map((candidate) => `  ${JSON.stringify(candidate)}`),
        ]);
        return [lines.join('\n') || 'Nothing waits for review.', all];
      }),
    );
  parley
    .command('review')
    .description('say which candidate was meant; with none, nobody was')
    .argument('<review>')
    .argument('[subject]')
    .action((id, subject, _, command) =>
      atDesk(command, async ({ reviews }, actor) => {
        await reviews.decide(id, subject ?? null, actor);
        return [`That query now means ${subject ?? 'nobody'}.`];
      }),
    );
}

function addConsents(consent: Command): void {
  const about = (name: string) =>
    consent.command(name).argument('<subject>').option('--json', 'print JSON, with receipts');
  const forSubject: (subject: string, ...rest: Parameters<typeof atDesk>) => Promise<void> = (subject, command, act) =>
    atDesk(command, async (desk, actor) => {
      if (await desk.register.get(subject)) return act(desk, actor);
      throw new ParleyError('not_found', 'There is no such subject. Load them with parley subjects load.');
    });

  about('list')
    .description('list their consents, what was shared under each, and open requests')
    .action((subject, _, command) =>
      forSubject(subject, command, (desk) => desk.list(subject).then((all) => [describeConsents(all), all])),
    );
  about('grant')
    .description('record a consent that they have given')
    .requiredOption('--partner <name>', 'who may get the data')
    .requiredOption('--purpose <purpose>', 'what for')
    .requiredOption('--fields <paths>', 'with commas between them')
    .requiredOption('--until <date>', 'like 2027-03-14')
    .action((subject, flags, command) => {
      const granting = flagsAs(Granting, { ...flags, fields: flags.fields.split(',') });
      return forSubject(subject, command, (desk, actor) =>
        desk.grant(subject, granting, actor).then((made) => [describeConsent(made), made]),
      );
    });
  about('answer')
    .description('answer a request for their consent')
    .argument('<request>')
    .addArgument(new Argument('<answer>').choices(Answering.shape.answer.options))
    .option('--until <date>', 'default: in 30 days')
    .action((subject, id, answer, { until }, command) => {
      const answering = flagsAs(Answering, { answer, until });
      return forSubject(subject, command, async (desk, actor) => {
        const made = await desk.answer(subject, id, answering, actor);
        return [made ? describeConsent(made) : 'Refused.', made];
      });
    });
  about('withdraw')
    .description('end a consent, and tell the partner if it has had data')
    .argument('<consent>')
    .action((subject, id, _, command) =>
      forSubject(subject, command, (desk, actor) =>
        desk.withdraw(subject, id, actor).then((ended) => [describeConsent(ended), ended]),
      ),
    );
}
