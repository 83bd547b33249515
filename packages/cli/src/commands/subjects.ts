import { tryParse } from '@parley/protocol';
import { type ReadOptions, readQuery, readSubjects } from '@parley/subjects';
import { type Command, Option } from 'commander';
import { atDesk } from '../consent-desk.ts';
import { warn } from '../print.ts';

export function addSubjectCommands(parley: Command): void {
  const subjects = parley.command('subjects').description('load and look up the people that data is held about');
  subjects
    .command('load')
    .description('add subjects from CSV or JSON Lines, in place of any with their ids')
    .argument('<file>')
    .option('--column <header=field...>', 'what a column holds, where its header does not say')
    .addOption(new Option('--date-order <order>', 'of dates like 03/04/1990').choices(['dmy', 'mdy']))
    .action((file, { column = [], dateOrder }: { column?: string[] } & ReadOptions, command) => {
      const columns = Object.fromEntries(column.map((pair) => [pair.replace(/=[^=]*$/, ''), pair.replace(/^.*=/, '')]));
      const read = readSubjects(file, { columns, dateOrder });
      for (const warning of read.warnings) warn(warning);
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

export function addReviewCommands(parley: Command): void {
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
