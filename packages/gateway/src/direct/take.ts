import { type Chain, ParleyError, type Principal, type Received } from '@parley/protocol';
import type { Data } from '../checks/share.ts';
import { writeContent } from '../envelope/content.ts';
import { refuseLongChain } from '../envelope/open.ts';
import type { Door } from '../exchange/context.ts';
import type { Hearing } from '../exchange/judge.ts';
import { actorOf, storeJudged } from '../exchange/store-judged.ts';
import type { Partner } from '../policy/policy.ts';
import { timeAt } from '../time.ts';

/** What a partner said over a connection that proves who it is. */
interface Said extends Pick<Received, 'id' | 'group' | 'expires_at' | 'thread'> {
  claims: Hearing['claims'];
  data: Data;
  chain?: Chain;
  proof?: Principal['proof'];
}

/** Judges and stores it like an envelope. Returns the entry that stands, which may be an earlier one for its place. */
export async function takeSaid(
  door: Door,
  partner: Partner,
  { claims, data, chain = [], proof, ...address }: Said,
): Promise<Received> {
  const { kind, in_reply_to } = claims;
  const stored = () => door.ledger.received.whole(partner.did, kind, in_reply_to ?? address.id);
  const first = await stored();
  if (first) return first;

  const now = timeAt(Date.now());
  const { text, digest } = writeContent(data);
  const policy = await door.directory.current();
  const entry: Received = {
    ...address,
    ...claims,
    actor: { ...actorOf(partner, chain), proof },
    partner: partner.id,
    did: partner.did,
    policy_version: policy.version,
    issued_at: now,
    received_at: now,
    digest,
  };
  const judged = await storeJudged(door, partner, entry, () => {
    refuseLongChain(chain);
    return { claims, read: async () => ({ text, data }) };
  });
  if (judged) return (await stored()) ?? judged;
  throw new ParleyError('rate_limited', 'Too many of your messages were refused. Wait a minute, and correct them.');
}
