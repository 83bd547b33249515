import { Gauge, type Registry } from 'prom-client';
import type { Sink } from './sink.ts';

export function auditMetrics(registry: Registry, sink: Sink): void {
  new Gauge({
    name: 'audit_log_records',
    help: 'Records in the audit log',
    registers: [registry],
    collect() {
      this.set(sink.size);
    },
  });
}
