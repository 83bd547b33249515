import { Denial, type RouteContext, type Routes } from '@parley/access';
import { Answering, Granting } from '@parley/gateway';
import { classOf, Id, ParleyError } from '@parley/protocol';
import { readQuery, Subject } from '@parley/subjects';
import { z } from 'zod';
import { bodyAs, may, needing, OPERATORS, type Scope } from './scope.ts';

const NO_SUBJECT = 'There is no such subject, or you may not see them. Your own id can be written as me.';

/** A route for a subject, about themselves, and for those who may `manage_consents`. To others, nobody exists. */
function aboutSubject(act: (c: RouteContext, subject: string, scope: Scope) => Promise<object>) {
  return {
    classes: OPERATORS,
    async handle(c: RouteContext, scope: Scope) {
      const { caller, desk } = scope;
      const named = c.req.param('subject') ?? '';
      const own = classOf(caller) === 'human' ? await desk.register.idOfUser(caller.id) : undefined;
      const id = named === 'me' ? own : named;
      if (id !== own && !may(scope, 'manage_consents')) {
        throw new Denial({ actor: caller, needs: 'manage_consents' }, NO_SUBJECT, 'not_found');
      }
      if (!id || !(await desk.register.get(id))) throw new ParleyError('not_found', NO_SUBJECT);
      return c.json(await act(c, id, scope));
    },
  };
}

export const Reviewing = z.object({ subject: Id.nullable() });

const idIn = (c: RouteContext) => c.req.param('id') ?? '';

export const subjectRoutes: Routes<Scope> = {
  'POST /subjects': needing('manage_subjects', async (c, { desk, caller }) => {
    const added = await bodyAs(c, z.array(Subject));
    await desk.register.change([...new Map(added.map((subject) => [subject.id, subject])).values()], [], caller);
    return { loaded: added.length };
  }),
  'DELETE /subjects/:id': needing('manage_subjects', async (c, { desk, caller }) => {
    await desk.remove(idIn(c), caller);
    return { removed: idIn(c) };
  }),
  'POST /subjects/resolve': needing('manage_subjects', async (c, { desk }) =>
    (await desk.register.index()).resolve(readQuery(await bodyAs(c, z.unknown()))),
  ),
  'GET /reviews': needing('review', (_, { desk }) => desk.reviews.list()),
  'POST /reviews/:id': needing('review', async (c, { desk, caller }) =>
    desk.reviews.decide(idIn(c), (await bodyAs(c, Reviewing)).subject, caller),
  ),
  'GET /subjects/:subject/consents': aboutSubject((_, subject, { desk }) => desk.list(subject)),
  'POST /subjects/:subject/consents': aboutSubject(async (c, subject, { desk, caller }) =>
    desk.grant(subject, await bodyAs(c, Granting), caller),
  ),
  'DELETE /subjects/:subject/consents/:id': aboutSubject((c, subject, { desk, caller }) =>
    desk.withdraw(subject, idIn(c), caller),
  ),
  'POST /subjects/:subject/requests/:id': aboutSubject(async (c, subject, { desk, caller }) => ({
    consent: (await desk.answer(subject, idIn(c), await bodyAs(c, Answering), caller)) ?? null,
  })),
};
