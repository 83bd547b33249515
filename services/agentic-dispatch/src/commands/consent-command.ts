import { describeConsent, describeConsents } from '@parley/gateway';
import { ParleyError } from '@parley/protocol';
import { type Command, say } from './command.ts';

/** It acts on the consents of the subject that the caller logs in as, and so needs no permission. */
export const consentCommand: Command = {
  usage: '/consent [grant|refuse REQUEST | withdraw CONSENT]',
  help: 'See what is shared about you and with whom, answer a request, or withdraw a consent',
  humansOnly: true,
  async run({ desk, caller: { principal } }, argument) {
    const subject = await desk.register.idOfUser(principal.id);
    if (!subject) throw new ParleyError('not_found', 'No subject is linked to your user. An operator can load one.');
    const [verb = '', id, ...more] = argument.toLowerCase().split(/\s+/);
    if (!verb) {
      const all = await desk.list(subject);
      return say(describeConsents(all), all);
    }
    if (!id || more.length || (verb !== 'grant' && verb !== 'refuse' && verb !== 'withdraw')) {
      throw new ParleyError('invalid_message', `Type ${consentCommand.usage}.`);
    }
    const consent = await (verb === 'withdraw'
      ? desk.withdraw(subject, id, principal)
      : desk.answer(subject, id, { answer: verb }, principal));
    return say(consent ? describeConsent(consent) : 'Refused. Nothing is sent.', consent);
  },
};
