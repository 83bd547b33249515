import { type ApprovalPending, deriveId, type Outgoing, SLIM_CHANNEL } from '@parley/protocol';
import type { Delivery } from '@parley/runtime';
import { callInfo, findCall } from './actions/waiting-calls.ts';
import type { Dispatch } from './exchange.ts';
import { Caller } from './permissions.ts';
import { respond } from './responses.ts';
import { describeCall, describeChoices } from './text/describe-call.ts';

/** Tells a loop's channel that a call waits. A partner is told nothing: the decision is this organisation's affair. */
export async function promptForApproval(
  { loops, config }: Dispatch,
  { call_id }: ApprovalPending,
  { at }: Delivery,
): Promise<Outgoing[]> {
  const waiting = await findCall({ loops, at }, call_id);
  if (!waiting) return [];
  const { loop, call } = waiting;
  const owner = new Caller(loop.principal, config.permissions);
  if (owner.isPartner || loop.channel_type === SLIM_CHANNEL) return [];

  const may_approve = owner.may('approve');
  const who = may_approve ? 'To decide, type one of:' : 'Someone with the approve permission can type one of:';
  // With no task_id, a sub-task's prompt too counts as a response to the user's message.
  return respond(loop, deriveId('prompt', call_id), call.requested_at, {
    type: 'prompt',
    content: [describeCall(waiting), who, describeChoices(waiting)].join('\n'),
    in_reply_to: loop.id,
    data: { ...callInfo(waiting), may_approve },
    actions: [
      { id: `/approve ${call_id}`, type: 'button', label: 'Approve', signal: 'approve', style: 'primary' },
      { id: `/reject ${call_id}`, type: 'button', label: 'Reject', signal: 'reject', style: 'danger' },
    ],
  });
}
