import { Counter, Gauge, Histogram, type Registry } from 'prom-client';
import { type Agreement, callable, isInGoodStanding, openTo, type Partner } from '../policy/policy.ts';
import { breakerOf } from '../state/breaker.ts';
import type { Directory } from '../state/directory.ts';

/** In `outbound` calls the partner serves, and in `inbound` ones this organisation does. */
export type Direction = 'outbound' | 'inbound';

const OUTCOMES = {
  outbound: ['answered', 'refused', 'failed', 'timeout'],
  inbound: ['answered', 'late', 'refused', 'failed'],
} as const;
export type CallOutcome = (typeof OUTCOMES)[Direction][number];

const labelNames = ['partner', 'operation', 'direction'];

/** The gateways of both bridges can share a process. */
const made = new WeakMap<Registry, ReturnType<typeof define>>();

export function partnerMetrics(registry: Registry, directory: Directory) {
  const metrics = made.get(registry) ?? define([registry], directory);
  made.set(registry, metrics);
  return metrics;
}

function define(registers: Registry[], directory: Directory) {
  const inForce = () =>
    [...directory.policy.partners.values()].flatMap((partner) => [
      ...callable(partner).map((agreement) => labelled(agreement, 'outbound')),
      ...openTo(partner).map((agreement) => labelled(agreement, 'inbound')),
    ]);

  const gauge = (name: string, help: string, read: (each: ReturnType<typeof labelled>) => number | undefined) =>
    new Gauge({
      name,
      help,
      labelNames,
      registers,
      collect() {
        this.reset();
        for (const each of inForce()) {
          const value = read(each);
          if (value !== undefined) this.set(each.labels, value);
        }
      },
    });
  gauge(
    'parley_partner_sla_latency_seconds',
    'The time that the contract allows for an answer',
    ({ operation }) => operation.max_latency / 1000,
  );
  gauge('parley_partner_sla_availability_ratio', 'The availability that the contract promises', ({ contract }) => {
    const percent = contract.sla.availability_percent;
    return percent === undefined ? undefined : percent / 100;
  });
  gauge('parley_partner_breaker_open', '1 from when a breaker opens until a call succeeds', (each) =>
    each.labels.direction === 'outbound'
      ? Number(breakerOf(directory, each.partner, each.operation.name).isTripped())
      : undefined,
  );

  new Gauge({
    name: 'parley_contract_expiry_timestamp_seconds',
    help: 'When the last signed version of a contract expires',
    labelNames: ['partner', 'contract'],
    registers,
    collect() {
      this.reset();
      for (const partner of [...directory.policy.partners.values()].filter(isInGoodStanding)) {
        for (const { id, expires } of signedByExpiry(partner))
          this.set({ partner: partner.id, contract: id }, expires / 1000);
      }
    },
  });

  return {
    calls: new Counter({
      name: 'parley_partner_calls_total',
      help: 'Calls under a contract, by how they ended',
      labelNames: [...labelNames, 'outcome'],
      registers,
      // Prometheus sees no increase in a series' first sample, which would hide a partner's first failure.
      collect() {
        for (const { labels } of inForce())
          for (const outcome of OUTCOMES[labels.direction]) this.inc({ ...labels, outcome }, 0);
      },
    }),
    latency: new Histogram({
      name: 'parley_partner_call_duration_seconds',
      help: 'Time from a request to its response',
      buckets: [0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300, 900, 3600],
      labelNames,
      registers,
    }),
  };
}

const labelled = (agreement: Agreement, direction: Direction) => ({
  ...agreement,
  labels: { partner: agreement.partner.id, operation: agreement.operation.name, direction },
});

const signedByExpiry = ({ contracts }: Partner) =>
  contracts.filter(({ awaited }) => awaited.length === 0).sort((a, b) => a.expires - b.expires);
