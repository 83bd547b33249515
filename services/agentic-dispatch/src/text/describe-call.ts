import type { Waiting } from '../actions/waiting-calls.ts';
import { inert } from './inert.ts';

const SHOWN_ARGUMENTS = 2000;
const SHOWN_CALLS = 10;

export function describeCall({ loop, call }: Waiting, limit = SHOWN_ARGUMENTS): string {
  const given = JSON.stringify(call.arguments ?? {});
  const partner = loop.principal.class === 'partner' ? 'the partner ' : '';
  return [
    `${inert(call.tool_name)} waits for approval, for ${partner}${inert(loop.principal.id)}.`,
    `Arguments: ${inert(given, limit)}`,
    ...(given.length > limit ? [`Read them in full first: /approvals ${call.call_id}`] : []),
    `Reason: ${inert(call.reason)}`,
    ...(call.expires_at ? [`Expires: ${call.expires_at}`] : []),
  ].join('\n');
}

export function describeChoices({ call: { call_id } }: Waiting): string {
  return [`/approve ${call_id}`, `/reject ${call_id} [reason]`, `/modify ${call_id} {json}`].join('\n');
}

export function describeCalls(calls: Waiting[], limit = SHOWN_ARGUMENTS): string {
  if (!calls.length) return 'No call is waiting for approval.';
  const shown = calls.slice(0, SHOWN_CALLS).map((each) => `${describeCall(each, limit)}\n${describeChoices(each)}`);
  const rest = calls.slice(SHOWN_CALLS).map(({ call }) => `${inert(call.tool_name)}: /approvals ${call.call_id}`);
  return [...shown, ...(rest.length ? [['Also waiting:', ...rest].join('\n')] : [])].join('\n\n');
}
