import { type Authority, isServiceFailure, type Received, type Sent, subjects } from '@parley/protocol';
import type { Registry } from 'prom-client';
import type { Context } from '../exchange/context.ts';
import { isInTime } from '../exchange/entries.ts';
import { type CallOutcome, type Direction, partnerMetrics } from './partner-metrics.ts';

/** Counts each call when its end is stored, as the audit report does. Every label is a name from the policy. */
export function measurePartners(registry: Registry, { bus, directory, ledger }: Context): void {
  const { calls, latency } = partnerMetrics(registry, directory);

  function count({ partner, operation }: Authority, direction: Direction, outcome: CallOutcome, ms?: number): void {
    calls.inc({ partner, operation, direction, outcome });
    if (ms !== undefined) latency.observe({ partner, operation, direction }, ms / 1000);
  }

  bus.onStored(subjects.auditEvent, (event) => {
    if (event.type === 'call.timeout') count(event, 'outbound', 'timeout');
  });

  bus.onStored(subjects.exchangeReceived, async (answer) => {
    if (!isAnswer(answer)) return;
    const request = await ledger.sent.find(answer.did, 'request', answer.in_reply_to ?? '');
    // One that comes too late is counted as its call's timeout.
    if (!request || !isInTime(request, answer)) return;
    if (answer.refused) count(request, 'outbound', 'failed');
    else if (answer.kind === 'refusal') count(request, 'outbound', outcomeOf(answer));
    else count(request, 'outbound', 'answered', answer.latency_ms);
  });

  bus.onStored(subjects.exchangeSent, async (answer) => {
    if (!isAnswer(answer)) return;
    const request = await ledger.received.find(answer.did, 'request', answer.in_reply_to ?? '');
    // Until a request has been matched to a contract's terms, its operation is only what the partner wrote.
    if (!request?.terms) return;
    const { latency_ms = 0 } = answer;
    if (answer.kind === 'refusal') count(request, 'inbound', outcomeOf(answer));
    else count(request, 'inbound', latency_ms > request.terms.max_latency_ms ? 'late' : 'answered', latency_ms);
  });
}

const isAnswer = ({ kind, refuses_answer_to }: Sent | Received) =>
  kind === 'response' || (kind === 'refusal' && !refuses_answer_to);

const outcomeOf = ({ code }: Sent | Received) => (isServiceFailure(code) ? 'failed' : 'refused');
