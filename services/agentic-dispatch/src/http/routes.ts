import type { RouteContext, Routes } from '@parley/access';
import type { IdentityClass } from '@parley/protocol';
import type { Acting } from '../exchange.ts';
import { getActivity } from './activity.ts';
import type { ApiContext } from './api.ts';
import { getApprovals, postApproval } from './approvals.ts';
import { getCommands, getDebugState, getHealth } from './introspect.ts';
import { getLoop, getLoops, getTrajectory, postSignal } from './loops.ts';
import { postMessage } from './post-message.ts';
import { getRun, getWorkflows, postRun } from './workflows.ts';

/** A partner's work comes through the gateway, under a contract, and by no route here. */
export const LOCAL = ['human', 'workload', 'agent'] as const;

export function route(
  classes: readonly IdentityClass[],
  handle: (c: ApiContext, id: string) => Response | Promise<Response>,
) {
  return {
    classes,
    handle(c: RouteContext, acting: Acting) {
      const context = c as unknown as ApiContext;
      context.set('acting', acting);
      return handle(context, c.req.param('id') ?? '');
    },
  };
}

/** The HTTP API, under `/agentic-dispatch`. */
export const dispatchRoutes: Routes<Acting> = {
  'POST /message': route(LOCAL, postMessage),
  'GET /loops': route(LOCAL, getLoops),
  'GET /loops/:id': route(LOCAL, getLoop),
  'GET /loops/:id/trajectory': route(LOCAL, getTrajectory),
  'POST /loops/:id/signal': route(LOCAL, postSignal),
  'POST /loops/:id/approval': route(['human'], postApproval),
  'GET /approvals': route(['human'], getApprovals),
  'GET /workflows': route(LOCAL, getWorkflows),
  'POST /workflows/:id/runs': route(LOCAL, postRun),
  'GET /runs/:id': route(LOCAL, getRun),
  'GET /activity': route(LOCAL, getActivity),
  'GET /commands': route(LOCAL, getCommands),
  'GET /health': route(LOCAL, getHealth),
  'GET /debug/state': route(['human', 'workload'], getDebugState),
};
