import { type RouteContext, type Routes, readBytes } from '@parley/access';
import { classOf, IdentityClass, type Principal, parseAs } from '@parley/protocol';
import { exchangeToken } from './exchange-token.ts';
import { operatorRoutes } from './operator-routes.ts';
import { lift, Revoking, revoke } from './revocations.ts';
import { bodyAs, MAX_BODY_BYTES, needing, type Scope } from './scope.ts';
import { subjectRoutes } from './subject-routes.ts';

export const describeCaller = (caller: Principal) => ({ acting_as: classOf(caller), ...caller });

const forms = new WeakMap<Request, Promise<Record<string, string>>>();

/** A body can be read once, and both the guard and the handler need this one. */
function formOf(c: RouteContext): Promise<Record<string, string>> {
  const parse = (body: Buffer) => Object.fromEntries(new URLSearchParams(body.toString()));
  const form = forms.get(c.req.raw) ?? readBytes(c, MAX_BODY_BYTES).then(parse);
  forms.set(c.req.raw, form);
  return form;
}

/** The operator API, under `/control`. */
export const controlRoutes: Routes<Scope> = {
  'GET /whoami': { classes: IdentityClass.options, handle: (c, { caller }) => c.json(describeCaller(caller)) },
  'POST /token': {
    classes: ['human', 'workload', 'agent'],
    tokenIn: async (c) => (await formOf(c)).subject_token,
    handle: async (c, scope) =>
      c.json(await exchangeToken(scope, scope.caller, await formOf(c)), 200, { 'cache-control': 'no-store' }),
  },
  'GET /revocations': needing('revoke', async (_, { access }) => (await access.revocations()).all()),
  'POST /revocations': needing('revoke', async (c, { access, caller }) =>
    revoke(access.bus, await bodyAs(c, Revoking), caller),
  ),
  'DELETE /revocations/:class/:id': needing('revoke', (c, { access, caller }) =>
    lift(access.bus, parseAs(Revoking, c.req.param()), caller),
  ),
  ...subjectRoutes,
  ...operatorRoutes,
};
