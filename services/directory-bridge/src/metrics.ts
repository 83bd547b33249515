import { Gauge, type Registry } from 'prom-client';
import type { Reconciler } from './reconciler.ts';

export function directoryMetrics(registry: Registry, reconciler: () => Reconciler | undefined): void {
  new Gauge({
    name: 'directory_records',
    help: 'Records that are registered, and that wait for the directory, on the replica that reconciles',
    labelNames: ['state'],
    registers: [registry],
    collect() {
      for (const state of ['registered', 'waiting'] as const) this.set({ state }, reconciler()?.counts[state] ?? 0);
    },
  });
}
