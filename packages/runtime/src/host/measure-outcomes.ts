import { type AuditEvent, isErrorCode, subjects } from '@parley/protocol';
import { Counter, type Registry } from 'prom-client';
import type { Bus } from '../bus/bus.ts';

/** Who refused: this mesh at one of its four doors, or a partner. */
type Source = 'http' | 'chat' | 'admit' | 'release' | 'partner';

/** A partner words its own codes, and each label value is a time series. */
const labelOf = (code: string | undefined) => (isErrorCode(code) ? code : 'other');

/** Counts refusals, dead letters and ended loops from the messages that record them, so a redelivery adds nothing. */
export function measureOutcomes(registry: Registry) {
  const counter = (name: string, help: string, ...labelNames: string[]) =>
    new Counter({ name, help, labelNames, registers: [registry] });
  const refusals = counter('parley_refusals_total', 'Refusals, by who refused and why', 'source', 'code');
  const dead = counter('parley_dead_letters_total', 'Messages that were set aside', 'service', 'code');
  const ended = counter('parley_loops_ended_total', 'Loops and workflow runs that ended', 'outcome', 'code');

  const countRefusal = (source: Source, code: string | undefined, times = 1) =>
    refusals.inc({ source, code: labelOf(code) }, times);

  function countAudited({ type, code, details = {} }: AuditEvent): void {
    if (type === 'release.refused' || type === 'release.withdrawn') countRefusal('release', code);
    if (type === 'gateway.refused') countRefusal('admit', code);
    if (type !== 'gateway.flooded') return;
    for (const [key, times] of Object.entries(details)) if (isErrorCode(key)) countRefusal('admit', key, Number(times));
  }

  return {
    countRefusal,
    follow(bus: Bus): void {
      bus.onStored(subjects.deadLetter, ({ service, code }) => dead.inc({ service, code: labelOf(code) }));
      bus.onStored(subjects.agentComplete, ({ outcome }) => ended.inc({ outcome, code: '' }));
      bus.onStored(subjects.agentFailed, ({ code }) => ended.inc({ outcome: 'failed', code: labelOf(code) }));
      bus.onStored(subjects.auditEvent, countAudited);
      bus.onStored(subjects.userResponse, ({ type, code, task_id, in_reply_to }) => {
        const endsLoop = task_id && in_reply_to;
        if (type === 'error' && !endsLoop) countRefusal('chat', code);
      });
      bus.onStored(subjects.exchangeReceived, ({ kind, refused, code }) => {
        if (refused) countRefusal('admit', code);
        else if (kind === 'refusal') countRefusal('partner', code);
      });
    },
  };
}
