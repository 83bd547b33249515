import { Counter, collectDefaultMetrics, Histogram, type Registry } from 'prom-client';
import type { BusSetup } from '../bus/bus.ts';

export function measureHandlers(registry: Registry): BusSetup['observe'] {
  collectDefaultMetrics({ register: registry });
  const handled = new Counter({
    name: 'parley_messages_total',
    help: 'Deliveries by outcome: handled, retried or dead',
    labelNames: ['consumer', 'outcome'],
    registers: [registry],
  });
  const duration = new Histogram({
    name: 'parley_handler_duration_seconds',
    help: 'Time from the start of a handler to the last message it published',
    labelNames: ['consumer'],
    buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60],
    registers: [registry],
  });
  return (consumer, outcome, seconds) => {
    handled.inc({ consumer, outcome });
    duration.observe({ consumer }, seconds);
  };
}
