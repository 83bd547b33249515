import { type TokenKey, verifyToken } from '@parley/identity';
import { Hono } from 'hono';
import { decodeJwt } from 'jose';
import { auditOf } from '../denial.ts';
import type { Dispatch } from '../exchange.ts';
import { Caller } from '../permissions.ts';
import { getActivity } from './activity.ts';
import type { Api } from './api.ts';
import { getApprovals, postApproval } from './approvals.ts';
import { getCommands, getDebugState, getHealth } from './introspect.ts';
import { getLoop, getLoops, getTrajectory, postSignal } from './loops.ts';
import { postMessage } from './post-message.ts';

/** The HTTP API. Every route is behind a bearer token. */
export function dispatchRoutes(dispatch: Dispatch, key: TokenKey) {
  return new Hono<Api>()
    .use(async (c, next) => {
      const requestId = c.req.header('x-request-id');
      if (requestId) c.header('X-Request-ID', requestId);
      const [, token = ''] = c.req.header('authorization')?.match(/^bearer +(\S+)$/i) ?? [];
      const caller = new Caller(await verifyToken(key, token), dispatch.config.permissions);
      c.set('acting', { ...dispatch, caller, at: new Date().toISOString() });
      c.set('expiry', (decodeJwt(token).exp ?? 0) * 1000);
      await next();
      for (const event of auditOf(c.error, 'http', crypto.randomUUID())) await dispatch.bus.publish(event);
    })
    .post('/message', postMessage)
    .get('/loops', getLoops)
    .get('/loops/:id', (c) => getLoop(c, c.req.param('id')))
    .get('/loops/:id/trajectory', (c) => getTrajectory(c, c.req.param('id')))
    .post('/loops/:id/signal', (c) => postSignal(c, c.req.param('id')))
    .post('/loops/:id/approval', (c) => postApproval(c, c.req.param('id')))
    .get('/approvals', getApprovals)
    .get('/activity', getActivity)
    .get('/commands', getCommands)
    .get('/health', getHealth)
    .get('/debug/state', getDebugState);
}
