import { type TokenKey, verifyToken } from '@parley/identity';
import type { Bus } from '@parley/runtime';
import { Hono } from 'hono';
import type { Dispatch } from '../exchange.ts';
import { Caller } from '../permissions.ts';
import type { Api } from './api.ts';
import { getLoop, listLoops } from './loops.ts';
import { postMessage } from './post-message.ts';

/** The HTTP API. Every route is behind a bearer token. */
export function dispatchRoutes(dispatch: Dispatch, bus: Bus, key: TokenKey, stopping: AbortSignal) {
  return new Hono<Api>()
    .use(async (c, next) => {
      const requestId = c.req.header('x-request-id');
      if (requestId) c.header('X-Request-ID', requestId);
      const [, token] = c.req.header('authorization')?.match(/^bearer +(\S+)$/i) ?? [];
      c.set('caller', new Caller(await verifyToken(key, token), dispatch.config.permissions));
      await next();
    })
    .post('/message', (c) => postMessage(c, dispatch, bus, stopping))
    .get('/loops', (c) => listLoops(c, dispatch))
    .get('/loops/:id', (c) => getLoop(c, dispatch, c.req.param('id')));
}
