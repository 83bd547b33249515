import type { Route, RouteContext, Routes } from '@parley/access';
import { Count, ParleyError, parseAs } from '@parley/protocol';
import { z } from 'zod';
import { answerRequest, type Scope } from './answer-request.ts';
import { type Binding, JSON_RPC, type Json, rest } from './bindings.ts';

/** REST names a method after a colon, in the last part of the path. */
function restCall(c: RouteContext, methods: Record<string, string>, params: Json = {}): Binding {
  const [, id, verb = ''] = c.req.param('name')?.match(/^(.*?)(:\w+)?$/s) ?? [];
  const method = methods[verb];
  if (method) return rest(method, { ...params, id });
  throw new ParleyError('not_found', 'There is no such route. Check the method and path.');
}

const queryOf = (c: RouteContext) => ({
  ...c.req.query(),
  includeArtifacts: c.req.query('includeArtifacts') === 'true',
});

const route = (bindingOf: (c: RouteContext) => Binding): Route<Scope> => ({
  classes: ['partner'],
  handle: (c, scope) => answerRequest(c, scope, bindingOf(c)),
});

/** Under `/a2a`. */
export const a2aRoutes: Routes<Scope> = {
  'POST /jsonrpc': route(() => JSON_RPC),
  'POST /rest/:name': route((c) => restCall(c, { ':send': 'SendMessage', ':stream': 'SendStreamingMessage' })),
  'GET /rest/tasks': route((c) => rest('ListTasks', queryOf(c))),
  'GET /rest/tasks/:name': route((c) => restCall(c, { '': 'GetTask', ':subscribe': 'SubscribeToTask' }, queryOf(c))),
  'POST /rest/tasks/:name': route((c) => restCall(c, { ':cancel': 'CancelTask', ':subscribe': 'SubscribeToTask' })),
  'GET /rest/extendedAgentCard': route(() => rest('GetExtendedAgentCard', {})),
  'GET /withdrawals': {
    classes: ['partner'],
    async handle(c, { gateway, principal }) {
      const { after } = parseAs(z.object({ after: z.coerce.number().pipe(Count).default(0) }), c.req.query());
      return c.json(await (await gateway.deskFor(principal)).withdrawals(after));
    },
  },
};
