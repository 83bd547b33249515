import { Denial, isAmong, type RouteContext, readBytes } from '@parley/access';
import type { ConsentDesk, Directory } from '@parley/gateway';
import { type Principal, parseAs, parseJson } from '@parley/protocol';
import type { z } from 'zod';
import type { Exchanging } from './exchange-token.ts';
import type { ControlSettings } from './settings.ts';

export const MAX_BODY_BYTES = 512 * 1024;
export const OPERATORS = ['human', 'workload'] as const;

/** What one request's handler works with. */
export interface Scope extends Exchanging {
  config: ControlSettings;
  desk: ConsentDesk;
  directory: Directory;
  caller: Principal;
}

type Permission = keyof ControlSettings['permissions'];

export const may = ({ config, caller }: Scope, permission: Permission) =>
  isAmong(config.permissions[permission], caller);

/** A route for the people and workloads that have a permission. It answers with what `act` returns. */
export function needing(needs: Permission, act: (c: RouteContext, scope: Scope) => Promise<object>) {
  return {
    classes: OPERATORS,
    async handle(c: RouteContext, scope: Scope) {
      if (may(scope, needs)) return c.json(await act(c, scope));
      const remedy = 'An operator can grant it under control.permissions';
      throw new Denial({ actor: scope.caller, needs }, `Permission denied: this needs ${needs}. ${remedy}.`);
    },
  };
}

export async function bodyAs<T>(c: RouteContext, schema: z.ZodType<T>): Promise<T> {
  return parseAs(schema, parseJson(await readBytes(c, MAX_BODY_BYTES)));
}
