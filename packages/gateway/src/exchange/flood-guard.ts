import { randomUUID } from 'node:crypto';
import { type ParleyError, type Received, subjects } from '@parley/protocol';
import { allowance } from '@parley/runtime';
import { digestOf } from '../envelope/content.ts';
import type { Context } from './context.ts';

const SUMMARY_MS = 2000;

/** Keeps what nobody asked for from filling the log. Past an allowance it is only counted, and the count is audited. */
export function floodGuard({ bus, log, self }: Context) {
  const unproven = allowance(60);
  const unwanted = allowance(600);
  const receipts = allowance(6000);
  const counts = new Map<string, Record<string, number>>();

  function count(group: string, code: string): void {
    const details = counts.get(group) ?? {};
    details[code] = (details[code] ?? 0) + 1;
    if (counts.has(group)) return;
    counts.set(group, details);
    setTimeout(() => {
      counts.delete(group);
      log.warn({ group, counts: details }, 'too many envelopes were refused to record each');
      const event = { id: randomUUID(), type: 'gateway.flooded', actor: self, details: { ...details, group } };
      bus.publish(subjects.auditEvent.message(event)).catch(() => {});
    }, SUMMARY_MS).unref();
  }

  return {
    /** Nobody is answered, because anybody could have sent it. */
    async refuseUnproven({ code, message }: ParleyError, group: string, evidence: string): Promise<void> {
      if (!unproven(group)) return count(group, code);
      log.warn({ group, code }, 'refused an envelope whose sender is not proven');
      const actor = { class: 'partner' as const, id: 'unproven', chain: [] };
      const details = { group, bytes: evidence.length, sha256: digestOf(evidence) };
      const event = { id: randomUUID(), type: 'gateway.refused', actor, code, details, content: { reason: message } };
      await bus.publish(subjects.auditEvent.message(event));
    },

    /** Whether a judged envelope is to be stored. One that is not gets no receipt, and so comes again. */
    hasRoomFor({ kind, did, group, refused, code, contract, in_reply_to }: Received): boolean {
      const isWanted = !refused && contract && (kind === 'request' || in_reply_to);
      const isWithinAllowance = kind === 'receipt' ? receipts : unwanted;
      if (isWanted || isWithinAllowance(did)) return true;
      count(group, refused ? (code ?? kind) : kind);
      return false;
    },
  };
}
export type FloodGuard = ReturnType<typeof floodGuard>;
