import {
  type Copies,
  deriveId,
  type Outgoing,
  type Principal,
  placeOf,
  type Received,
  runTaskFor,
  type Sent,
  servedCallId,
  subjects,
  wireToken,
} from '@parley/protocol';
import { dataIn } from '../envelope/content.ts';
import type { Context } from '../exchange/context.ts';
import { workFor, workIdOf } from '../exchange/work.ts';
import type { Ledger } from '../state/ledger.ts';
import { timeAt } from '../time.ts';
import { WithdrawalNotice } from './consent-file.ts';

const { exchangeSent, exchangeReceived, agentForget } = subjects;

/** For the outbox to notice that a request has expired. */
const GRACE_MS = 1000;

const resultCopies = (callId: string): Copies => ({
  stream: 'AGENT',
  subject: `${subjects.toolResult.prefix}.${wireToken(callId)}`,
});

/**
 * Erases one envelope of an exchange, and what goes with it. `known` is the request, or its answer if the other side's
 * withdrawal has erased the request. Until a request expires, its entries keep it from being served or answered twice.
 */
function erasure(known: Sent | Received, actor: Principal, prefix: string, kind: string, ...more: Copies[]): Outgoing {
  const { did, partner, in_reply_to, id, expires_at } = known;
  const exchange_id = in_reply_to ?? id;
  const subject = `${prefix}.${placeOf(did, kind, exchange_id)}`;
  return subjects.auditErase.message({
    id: deriveId(subject),
    actor,
    partner,
    exchange_id,
    copies: [{ stream: 'EXCHANGES', subject }, ...more],
    not_before: in_reply_to ? undefined : timeAt(Date.parse(expires_at) + GRACE_MS),
  });
}

/** The erasure of the bus's copies of what went to a partner with these requests, or in answer to them. */
export async function eraseReleased({ sent, received }: Ledger, did: string, requests: string[], actor: Principal) {
  const owed: Outgoing[] = [];
  for (const id of requests) {
    const called = await sent.find(did, 'request', id);
    if (called?.consent) owed.push(erasure(called, actor, exchangeSent.prefix, 'request'));
    const served = (await received.find(did, 'request', id)) ?? (await sent.find(did, 'response', id));
    if (served)
      owed.push(erasure(served, actor, exchangeSent.prefix, 'response', resultCopies(servedCallId({ did, id }))));
  }
  return owed;
}

/** What a partner's notice of withdrawal calls for. It can name only what that partner itself sent. */
export async function eraseReceived({ bus, ledger, directory }: Context, { did, text, actor }: Received) {
  if ((await directory.current()).byDid.get(did)?.on_withdrawal === 'keep') return [];
  const owed: Outgoing[] = [];
  for (const id of new Set(WithdrawalNotice.parse(dataIn(text)).requests)) {
    const called = (await ledger.sent.find(did, 'request', id)) ?? (await ledger.received.find(did, 'response', id));
    if (called?.call_id) {
      const { loop_id, call_id } = called;
      owed.push(erasure(called, actor, exchangeReceived.prefix, 'response', resultCopies(call_id)));
      if (loop_id) owed.push(agentForget.message({ loop_id, call_id }));
    }
    const served = await ledger.received.whole(did, 'request', id);
    if (served?.server && !served.refused) {
      const { subject, id: workId } = workFor(served);
      const handedOn: Copies = { stream: 'AGENT', subject, one: { id: workId, since: served.received_at } };
      owed.push(erasure(served, actor, exchangeReceived.prefix, 'request', handedOn));
      if (served.server.agent)
        owed.push(agentForget.message({ loop_id: workIdOf(served), call_id: servedCallId(served) }));
      owed.push(...(await eraseRun(bus, served, actor)));
    }
  }
  return owed;
}

/** The tool that served a request may have been a workflow, whose run has the request as its task. */
async function eraseRun(bus: Context['bus'], served: Received, actor: Principal): Promise<Outgoing[]> {
  const call_id = servedCallId(served);
  const task = runTaskFor({ id: call_id, idempotency_key: workIdOf(served) });
  const message = subjects.agentTask.message(task);
  if (!(await bus.isStored(message))) return [];
  const { subject } = message;
  const about = { id: deriveId(subject), actor, partner: served.partner, exchange_id: served.id };
  return [
    agentForget.message({ loop_id: task.loop_id, call_id }),
    subjects.auditErase.message({ ...about, copies: [{ stream: 'AGENT', subject }] }),
  ];
}
