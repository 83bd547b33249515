import { type Classification, deriveId, type Sent } from '@parley/protocol';
import type { Data } from '../checks/share.ts';
import { dataIn } from '../envelope/content.ts';
import type { Door } from '../exchange/context.ts';
import type { Post } from '../exchange/post.ts';
import type { Partner } from '../policy/policy.ts';
import { fetched, type Outcome } from './front-desk.ts';
import { takeSaid } from './take.ts';

/**
 * Puts a released request to a partner, and returns its answer, or nothing if there is none yet. Until there is, or the
 * request expires, it is called again, on any replica. A `ParleyError` ends the call.
 */
export type Caller = (request: Sent, data: Data, partner: Partner) => Promise<Outcome | undefined>;

/** The outbox's way to partners whose answer comes back on the connection that asked. */
export function directPost(door: () => Door, call: Caller): Post {
  return {
    isOpen: () => true,
    confirm() {},
    async send(request, partner, group) {
      // A notice waits to be fetched, and expires like any other if it is not.
      if (request.kind === 'withdrawal') {
        if (await door().bus.isStored(fetched(request))) door().progress.delivered(request.did, [request]);
        return;
      }
      const outcome = await call(request, dataIn(request.text), partner);
      if (!outcome) return;
      const { id: in_reply_to, contract, operation, expires_at } = request;
      const { kind, data, classification = 'public' } = asAnswer(outcome);
      const claims = { kind, in_reply_to, contract, operation, classification };
      await takeSaid(door(), partner, { id: deriveId('answer', in_reply_to), group, expires_at, claims, data });
      door().progress.answered(partner.did, in_reply_to);
    },
  };
}

function asAnswer(outcome: Outcome): { kind: string; data: Data; classification?: Classification } {
  return 'code' in outcome ? { kind: 'refusal', data: outcome } : { kind: 'response', ...outcome };
}
