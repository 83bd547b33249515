import { A2A_GROUP, type Outgoing, type Received, type Sent, subjects } from '@parley/protocol';
import type { Delivery } from '@parley/runtime';
import { eraseReceived } from '../consent/erase-copies.ts';
import { dataIn } from '../envelope/content.ts';
import { breakerOf } from '../state/breaker.ts';
import { msSince } from '../time.ts';
import type { Context } from './context.ts';
import { endCall, failCall, partnerFailed } from './end-call.ts';
import { isInTime, refusalOf, replyTo, signatureOf } from './entries.ts';
import { serve } from './serve.ts';

const { exchangeSent } = subjects;

/** Safely inside the server's two minutes. */
const DUPLICATE_WINDOW_MS = 60_000;

export const partnerSays = (reason: string) => `The partner refused, and says: ${reason}`;

/** Does what a stored envelope asks for, or tells its sender why not. */
export async function act(context: Context, received: Received, delivery: Delivery): Promise<Outgoing[]> {
  const { kind, did, in_reply_to: id = '', refused, code } = received;
  if (kind === 'receipt' || !context.carries(received.group)) return [];
  context.ledger.received.remember(received);
  if (kind === 'request' && !refused) return serve(context, received, delivery);
  if (kind === 'withdrawal' && !refused) return eraseReceived(context, received);
  if (kind === 'confirmation') {
    const isAwaited = await context.ledger.sent.find(did, 'countersignature', id);
    const request = isAwaited && (await context.ledger.received.whole(did, 'request', id));
    if (request && !refused) return serve(context, request, delivery, { isConfirmed: true });
    // A request that waits for this is what its sender waits on.
    return [exchangeSent.message(refusalOf(context, request ?? received, { code, message: refused ?? '' }))];
  }

  // A refusal is never refused, or two gateways would not stop.
  const refusal = refused && kind !== 'refusal' ? [refusalOf(context, received, { code, message: refused })] : [];
  const request = id ? await context.ledger.sent.find(did, 'request', id) : undefined;
  const outcome = request && isInTime(request, received) ? await takeAnswer(context, request, received) : [];
  // The call may have been withdrawn, and given its outcome, longer ago than the server remembers ids.
  const repeat = request && msSince(request.issued_at) > DUPLICATE_WINDOW_MS;
  return [...refusal.map(exchangeSent.message), ...outcome.map((message) => ({ ...message, repeat }))];
}

async function takeAnswer(context: Context, request: Sent, answer: Received): Promise<Outgoing[]> {
  const { kind, code, refused, classification } = answer;
  if (refused) return partnerFailed(context, request, { code, words: `The partner's ${kind} was refused. ${refused}` });
  if (kind === 'countersignature') {
    return [exchangeSent.message(replyTo(context, request, 'confirmation', signatureOf(request)))];
  }

  const data = dataIn(answer.text);
  const reason = typeof data.reason === 'string' ? data.reason.slice(0, 500) : 'nothing more.';
  // Over A2A the bridge words the refusal, because it may be the bridge's own.
  const failure = { code, words: answer.group === A2A_GROUP ? reason : partnerSays(reason) };
  if (code === 'operation_failed') return partnerFailed(context, request, failure);
  const partner = (await context.directory.current()).byDid.get(request.did);
  if (partner) await breakerOf(context.directory, partner, request.operation ?? '').succeed();
  return kind === 'refusal'
    ? failCall(request, failure)
    : endCall(request, { content: JSON.stringify(data), classification });
}
