import { Answering, describeConsent, describeConsents, Granting } from '@parley/gateway';
import { ParleyError, parseAs, reasonOf } from '@parley/protocol';
import { Argument, type Command } from 'commander';
import type { z } from 'zod';
import { atDesk } from '../consent-desk.ts';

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

export function addConsentCommands(parley: Command): void {
  const consent = parley.command('consent').description("see and change a subject's consents, on their behalf");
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
