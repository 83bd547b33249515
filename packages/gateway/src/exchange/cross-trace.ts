import type { Received } from '@parley/protocol';
import { readTraceparent } from '@parley/runtime';
import { traceparentIn } from '../envelope/content.ts';
import type { Partner } from '../policy/policy.ts';
import type { Context } from './context.ts';

/** A trace's id shows which requests have one cause, which pseudonyms hide. So only a chosen partner is told it. */
export function traceForPartner({ tracedPartners }: Context, partner: Partner, traceparent: string | undefined) {
  const isTold = tracedPartners.includes(partner.id) && partner.groups.length > 0;
  return isTold && readTraceparent(traceparent)?.isSampled ? traceparent : undefined;
}

/**
 * The trace that a judged envelope carries on. A reply rejoins that of what it replies to, whatever the partner says. Only
 * an admitted request brings a context in, so the partner's rate limit also bounds the spans that it causes.
 */
export async function traceOfEntry({ bus, ledger, tracedPartners }: Context, entry: Received) {
  if (!bus.tracer) return undefined;
  const repliesTo = entry.kind === 'confirmation' ? 'countersignature' : 'request';
  if (entry.in_reply_to) return (await ledger.sent.find(entry.did, repliesTo, entry.in_reply_to))?.traceparent;
  const isFollowed = entry.kind === 'request' && !entry.refused && tracedPartners.includes(entry.partner);
  return isFollowed ? bus.tracer.adopt(traceparentIn(entry.text)) : undefined;
}
