import { ApprovalDecision, CallId, JsonObject, optional, parseAs } from '@parley/protocol';
import { z } from 'zod';
import { decideCall } from '../actions/decide-call.ts';
import { callInfo, listCalls } from '../actions/waiting-calls.ts';
import { type ApiContext, Limit, readBody } from './api.ts';

export const ApprovalRequest = z.object({
  decision: ApprovalDecision,
  execution_id: CallId,
  call_id: optional(CallId),
  modified_arguments: optional(JsonObject),
  reason: optional(z.string()),
});

export async function getApprovals(c: ApiContext) {
  const { limit } = parseAs(z.object({ limit: Limit }), c.req.query());
  return c.json((await listCalls(c.var.acting, limit)).map(callInfo));
}

export async function postApproval(c: ApiContext, loop_id: string) {
  const request = parseAs(ApprovalRequest, await readBody(c));
  const { acting } = c.var;
  const call_id = request.call_id ?? request.execution_id;
  const { message, publish } = await decideCall(acting, { ...request, loop_id, call_id });
  for (const each of publish) await acting.bus.publish(each);
  return c.json({ loop_id, decision: request.decision, accepted: true, message, timestamp: acting.at });
}
