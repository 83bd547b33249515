import { FieldNames } from '@parley/protocol';
import { isCall } from '../records/exchange-rules.ts';
import type { AuditRecord } from '../records/record.ts';
import type { Trail } from '../trail.ts';
import { allRecords, type Filter, matches } from './query.ts';
import { type Call, type Outcome, serviceLevel } from './service-level.ts';
import { Tally } from './tally.ts';

const TREATMENTS = FieldNames.keyof().options;
const GAPS = ['source.lost', 'source.unreadable', 'log.resumed'];

type Way = 'outbound' | 'inbound';
export type ReportFilter = Pick<Filter, 'partner' | 'contract' | 'since' | 'until'>;
export type Report = Awaited<ReturnType<typeof reportOn>>;
export type ContractReport = ReturnType<Account['report']>;

/** Each contract's compliance and service level. A call belongs to the period of its request, whenever it ended. */
export async function reportOn(trail: Trail, filter: ReportFilter) {
  const accounts = new Map<string, Account>();
  // Kept apart from the calls until the end, because streams are not recorded in step with each other.
  const outcomes = new Map<string, Outcome>();
  const gaps = new Tally();
  const unattributed = new Tally();

  for await (const records of allRecords(trail)) {
    for (const record of records) {
      const { type, time, partner, contract, code } = record;
      if (filter.since !== undefined && Date.parse(time) < filter.since) continue;
      const [way, outcome] = outcomeOf(record) ?? [];
      if (way && outcome) {
        const key = keyOf(way, record);
        // The call had been given up, so an answer that came after all changes nothing.
        if (!['timeout', 'withdrawn'].includes(outcomes.get(key)?.is ?? '')) outcomes.set(key, outcome);
      }
      if (GAPS.includes(type) && matches(record, { until: filter.until })) gaps.add(type);
      if (!matches(record, filter)) continue;
      if (partner === undefined) {
        if (type.endsWith('.refused')) unattributed.add(code ?? 'other');
      } else if (contract || isCall(record) || record.refused || type.endsWith('.refused')) {
        const key = JSON.stringify([partner, contract?.id]);
        const account = accounts.get(key) ?? new Account(partner, contract?.id ?? null);
        accounts.set(key, account);
        account.add(record);
      }
    }
  }

  const iso = (time?: number) => (time === undefined ? null : new Date(time).toISOString());
  return {
    format: 1,
    since: iso(filter.since),
    until: iso(filter.until),
    contracts: [...accounts].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, account]) => account.report(outcomes)),
    /** Refusals that name no partner, by code. */
    unattributed: unattributed.counts,
    /** Records that say the log may lack something, by type. */
    gaps: gaps.counts,
  };
}

/** A partner chooses the ids of its own requests, so an id is unique only with the partner and the direction. */
const keyOf = (way: Way, { partner, exchange_id }: AuditRecord) => JSON.stringify([way, partner, exchange_id]);

function outcomeOf(record: AuditRecord): [Way, Outcome] | undefined {
  const { type, code, refused, latency_ms: latency } = record;
  if (type === 'call.timeout') return ['outbound', { is: 'timeout' }];
  if (type === 'response_refusal.received') return ['inbound', { is: 'invalid', code }];
  if (type === 'countersignature.received' && refused) return ['outbound', { is: 'invalid', code }];
  if (type === 'release.withdrawn') {
    const kind = record.details?.kind ?? 'request';
    if (kind === 'request') return ['outbound', { is: 'withdrawn' }];
    if (kind === 'response') return ['inbound', { is: 'withdrawn' }];
  }
  if (!isCall(record) || type === 'request.sent') return undefined;
  if (type === 'request.received') return refused && ['inbound', { is: 'refused', code }];
  const way = type.endsWith('.sent') ? 'inbound' : 'outbound';
  if (refused) return [way, { is: 'invalid', code, latency }];
  return [way, { is: type.startsWith('response.') ? 'answered' : 'refused', code, latency }];
}

/** What took place with one partner under one contract, or under none. */
class Account {
  readonly #partner: string;
  readonly #contract: string | null;
  readonly #versions = new Set<string>();
  readonly #calls: Record<Way, Map<string, Call>> = { outbound: new Map(), inbound: new Map() };
  readonly #fields = TREATMENTS.map((treatment) => ({ treatment, tally: new Tally() }));
  readonly #approvals = new Map<string, string>();
  readonly #purposes = new Tally();
  readonly #notReleased = new Tally();
  readonly #notAdmitted = new Tally();
  readonly #events = new Tally();

  constructor(partner: string, contract: string | null) {
    this.#partner = partner;
    this.#contract = contract;
  }

  add(record: AuditRecord): void {
    const { type, time, terms, contract, purpose, fields, approved_by, code = 'other' } = record;
    if (contract) this.#versions.add(contract.version);
    if (approved_by) this.#approvals.set(`${record.exchange_id ?? record.index} ${approved_by}`, approved_by);
    if (type === 'release.refused') this.#notReleased.add(code);
    else if (record.refused || type === 'gateway.refused') this.#notAdmitted.add(code);
    else if (!/\.(sent|received)$/.test(type)) this.#events.add(type);
    if (!isCall(record)) return;

    const isSent = type.endsWith('.sent');
    if (type.startsWith('request.')) {
      const way = isSent ? 'outbound' : 'inbound';
      this.#calls[way].set(keyOf(way, record), { at: Date.parse(time), terms });
      if (purpose && !record.refused) this.#purposes.add(purpose);
    }
    if (!isSent) return;
    for (const { treatment, tally } of this.#fields) for (const name of fields?.[treatment] ?? []) tally.add(name);
  }

  report(outcomes: Map<string, Outcome>) {
    const levelOf = (way: Way) =>
      serviceLevel(
        Array.from(this.#calls[way], ([key, call]) => ({ ...call, outcome: outcomes.get(key) })),
        Date.now(),
      );
    const approvals = new Tally();
    for (const approver of this.#approvals.values()) approvals.add(approver);
    return {
      partner: this.#partner,
      contract: this.#contract,
      versions: [...this.#versions],
      outbound: levelOf('outbound'),
      inbound: levelOf('inbound'),
      purposes: this.#purposes.counts,
      not_released: this.#notReleased.counts,
      not_admitted: this.#notAdmitted.counts,
      fields: Object.fromEntries(this.#fields.map(({ treatment, tally }) => [treatment, tally.counts])),
      approvals: approvals.counts,
      events: this.#events.counts,
    };
  }
}
