import { Counter, Gauge, Histogram, type Registry } from 'prom-client';

/** Channel types come from outside, and each one is a time series. */
const MAX_CHANNEL_TYPES = 50;

export function dispatchMetrics(registry: Registry, countActiveLoops: () => Promise<number>) {
  const registers = [registry];
  const channelTypes = new Set<string>();
  const messages = new Counter({
    name: 'router_messages_received_total',
    help: 'Messages received',
    labelNames: ['channel_type'],
    registers,
  });
  new Gauge({
    name: 'router_loops_active',
    help: 'Unfinished loops in the whole mesh',
    registers,
    async collect() {
      this.set(await countActiveLoops());
    },
  });

  return {
    countMessage(channelType: string) {
      if (channelTypes.size < MAX_CHANNEL_TYPES) channelTypes.add(channelType);
      messages.inc({ channel_type: channelTypes.has(channelType) ? channelType : 'other' });
    },
    commands: new Counter({
      name: 'router_commands_executed_total',
      help: 'Commands executed',
      labelNames: ['command'],
      registers,
    }),
    tasks: new Counter({ name: 'router_tasks_submitted_total', help: 'Tasks submitted', registers }),
    routing: new Histogram({
      name: 'router_routing_duration_seconds',
      help: 'Time to decide what a message means',
      registers,
    }),
  };
}
export type DispatchMetrics = ReturnType<typeof dispatchMetrics>;
