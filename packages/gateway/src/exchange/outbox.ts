import { A2A_GROUP, NoRoom, type Outgoing, type ParleyError, type Sent } from '@parley/protocol';
import type { Delivery } from '@parley/runtime';
import { refusalIn } from '../checks/run-checks.ts';
import { msSince, pauseAfter } from '../time.ts';
import type { Door } from './context.ts';
import { failCall, partnerFailed } from './end-call.ts';
import { audit, isInTime } from './entries.ts';
import { recheck } from './recheck.ts';

/** How long an envelope keeps its place among those in flight. After that it waits in the stream. */
const HOLD_MS = 2000;
/** A large one keeps it longer, because sending it again would slow a partner that is only busy with it. */
const HOLD_BYTES_A_MS = 50;
const PAUSE_MS = { min: 100, max: 10_000 };
/** An answer that came in time may still be on its way into the stream. */
const GRACE_MS = 250;

/**
 * Sends an envelope, and hands it back to the stream to come again until its receipt has come. A request stays until
 * its answer has, so that it is also its own timer.
 */
export async function deliver(door: Door, sent: Sent, { repeat }: Delivery): Promise<Outgoing[]> {
  const { progress, ledger } = door;
  if (!door.carries(sent.group)) return [];
  const isRequest = sent.kind === 'request';
  const timeLeft = Date.parse(sent.expires_at) - Date.now();
  ledger.sent.remember(sent);
  const isOver = isRequest ? repeat && (await isAnswered(door, sent)) : progress.isDelivered(sent);
  if (isOver) return [];
  if (timeLeft <= -GRACE_MS)
    return isRequest ? timeOut(door, sent) : [audit('release.expired', sent, exchangeOf(sent))];

  const hold = HOLD_MS + (sent.text?.length ?? 0) / HOLD_BYTES_A_MS;
  try {
    const needsSending = timeLeft > 0 && !progress.isDelivered(sent);
    const hasEnded = needsSending && (await send(door, sent, Math.min(hold, timeLeft)));
    // An answer that came late does not end a request, which must still time out.
    if (hasEnded && (!isRequest || Date.now() <= Date.parse(sent.expires_at))) return [];
  } catch (error) {
    return withdraw(sent, refusalIn(error));
  }
  const pause = pauseAfter(msSince(sent.issued_at), PAUSE_MS);
  throw new NoRoom(Math.max(1, Math.min(pause, Date.parse(sent.expires_at) + GRACE_MS - Date.now())));
}

async function send(door: Door, sent: Sent, patience: number): Promise<boolean> {
  const partner = await recheck(door, sent);
  const isKnown =
    sent.kind === 'refusal' || sent.group === A2A_GROUP || partner.groups.some(({ id }) => id === sent.group);
  const group = isKnown ? sent.group : (partner.groups[0]?.id ?? '');
  return (
    door.post.isOpen(group) &&
    door.progress.awaitEnd(sent, patience, () => door.post.send(sent, door.directory.withNewestKeys(partner), group))
  );
}

async function isAnswered({ ledger }: Door, request: Sent): Promise<boolean> {
  const answer = await ledger.received.find(request.did, 'response', request.id);
  return answer !== undefined && isInTime(request, answer);
}

async function timeOut(door: Door, request: Sent): Promise<Outgoing[]> {
  const words = 'The partner did not answer in time. It may or may not have acted: check before you call again.';
  const failure = { code: 'partner_timeout', words };
  return [audit('call.timeout', request, { code: failure.code }), ...(await partnerFailed(door, request, failure))];
}

const exchangeOf = ({ in_reply_to, id, kind }: Sent) => ({ exchange_id: in_reply_to ?? id, details: { kind } });

function withdraw(sent: Sent, { code, message }: ParleyError): Outgoing[] {
  const words = `The call was withdrawn, and the partner may or may not have had it. ${message}`;
  return [audit('release.withdrawn', sent, { code, ...exchangeOf(sent) }), ...failCall(sent, { code, words })];
}
