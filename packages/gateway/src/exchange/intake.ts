import { randomUUID } from 'node:crypto';
import { ParleyError, parseAs, type Received, reasonOf, validFields } from '@parley/protocol';
import { refusalIn } from '../checks/run-checks.ts';
import { type Authentic, authenticate } from '../envelope/authenticate.ts';
import { Claims, KINDS, REPLIES } from '../envelope/claims.ts';
import { Frame } from '../envelope/frame.ts';
import { readClaims, readContent } from '../envelope/open.ts';
import type { Partner, Policy } from '../policy/policy.ts';
import { timeAt } from '../time.ts';
import type { Door } from './context.ts';
import { audit, refusalOf } from './entries.ts';
import { actorOf, storeJudged } from './store-judged.ts';

/**
 * Stores each envelope of a frame with the verdict on it, and only then gives a receipt. It never rejects: what could
 * not be stored gets no receipt, and so is sent again.
 */
export async function takeFrame(door: Door, unchecked: unknown, group: string): Promise<void> {
  const guarded = (work: () => Promise<unknown>, evidence: string) =>
    work()
      .catch((error) => door.guard.refuseUnproven(refusalIn(error), group, evidence))
      .catch((error) =>
        door.log.warn({ group, reason: reasonOf(error) }, 'an envelope was not stored; it will be resent'),
      );

  await guarded(async () => {
    const { to, card, envelopes } = parseAs(Frame, unchecked);
    if (to !== door.keys().did) return;
    const policy = await door.directory.current();
    if (card) await guarded(() => door.directory.learn(card, policy), card);
    await Promise.all(envelopes.map((jws) => guarded(() => takeEnvelope(door, policy, jws, group), jws)));
  }, '');
}

async function takeEnvelope(door: Door, policy: Policy, jws: string, group: string): Promise<void> {
  const authentic = await authenticate(jws, policy, door.directory.keysOf);
  const key = authentic.partner.did + authentic.payload.jti;
  if (door.judging.has(key)) return;
  door.judging.add(key);
  await storeVerdict(door, authentic, entryFor(authentic, group, policy), jws).finally(() => door.judging.delete(key));
}

async function storeVerdict(door: Door, authentic: Authentic, unjudged: Received, jws: string): Promise<void> {
  const { partner } = authentic;
  const { group, kind, did, id, in_reply_to, digest } = unjudged;

  // Whatever is stored first stands. Looking before judging keeps a copy from counting against the rate limit.
  const first = kind === 'receipt' ? undefined : await door.ledger.received.find(did, kind, in_reply_to ?? id);
  if (first && (first.id !== id || first.digest !== digest)) return refuseReuse(door, unjudged, partner);
  if (first) return door.post.confirm(unjudged);

  let received: Claims['received'];
  const entry = await storeJudged(door, partner, { ...unjudged, jws }, () => {
    const arrival = { group, bytes: jws.length, maxBytes: door.maxBytes, memory: door.retention };
    const claims = readClaims(authentic, arrival, door.keys().did);
    received = claims.received;
    return { claims, read: () => readContent(claims, door.keys()) };
  });
  if (!entry) return;

  if (kind !== 'receipt') door.post.confirm(entry);
  if (entry.receipt_for) door.progress.delivered(did, received ?? []);
  if (in_reply_to && (kind === 'response' || kind === 'refusal')) door.progress.answered(did, in_reply_to);
}

/** As much of the entry as can be read from claims that may yet be refused. */
function entryFor({ partner, payload }: Authentic, group: string, policy: Policy): Received {
  const claims = Claims.safeParse(payload).data ?? validFields(Claims, payload);
  const { iat = 0, exp = 0, chain = [], contract, operation, purpose, classification, digest } = claims;
  const kind = KINDS.find((known) => known === claims.kind) ?? 'unknown';
  return {
    id: payload.jti,
    kind,
    in_reply_to: REPLIES.includes(kind) ? claims.in_reply_to : undefined,
    actor: actorOf(partner, chain),
    partner: partner.id,
    did: partner.did,
    group,
    policy_version: policy.version,
    issued_at: timeAt(1000 * iat),
    expires_at: timeAt(1000 * exp),
    received_at: timeAt(Date.now()),
    contract,
    operation,
    purpose,
    classification,
    digest,
  };
}

/** The id's place in the outbox is for the answer to its first use, so this refusal is sent once and not kept. */
async function refuseReuse(door: Door, entry: Received, partner: Partner): Promise<void> {
  const error = new ParleyError('id_reused', 'That id, or that answer, was given with other content. Use each once.');
  if (!door.guard.hasRoomFor({ ...entry, code: error.code, refused: error.message })) return;
  await door.bus.publish(audit('gateway.refused', entry, { id: randomUUID(), code: error.code }));
  if (entry.kind === 'refusal') return;
  await door.post.send(
    { ...refusalOf(door, entry, error), id: randomUUID() },
    door.directory.withNewestKeys(partner),
    entry.group,
  );
}
