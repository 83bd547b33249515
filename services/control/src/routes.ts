import { Denial, isAmong, type RouteContext, type Routes, readBytes } from '@parley/access';
import { classOf, IdentityClass, type Principal, parseAs, parseJson } from '@parley/protocol';
import { type Exchanging, exchangeToken } from './exchange-token.ts';
import { lift, Revoking, revoke } from './revocations.ts';
import type { ControlSettings } from './settings.ts';

const MAX_BODY_BYTES = 64 * 1024;
const OPERATORS = ['human', 'workload'] as const;

export interface Scope extends Exchanging {
  config: ControlSettings;
  caller: Principal;
}

export const describeCaller = (caller: Principal) => ({ acting_as: classOf(caller), ...caller });

function requireRevoke({ config, caller }: Scope): void {
  if (isAmong(config.permissions.revoke, caller)) return;
  const remedy = 'An operator can grant it under control.permissions';
  throw new Denial({ actor: caller, needs: 'revoke' }, `Permission denied: this needs revoke. ${remedy}.`);
}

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
  'GET /revocations': {
    classes: OPERATORS,
    async handle(c, scope) {
      requireRevoke(scope);
      return c.json((await scope.access.revocations()).all());
    },
  },
  'POST /revocations': {
    classes: OPERATORS,
    async handle(c, scope) {
      requireRevoke(scope);
      const link = parseAs(Revoking, parseJson(await readBytes(c, MAX_BODY_BYTES)));
      return c.json(await revoke(scope.access.bus, link, scope.caller));
    },
  },
  'DELETE /revocations/:class/:id': {
    classes: OPERATORS,
    async handle(c, scope) {
      requireRevoke(scope);
      return c.json(await lift(scope.access.bus, parseAs(Revoking, c.req.param()), scope.caller));
    },
  },
};
