import { Counter, Gauge, type Registry } from 'prom-client';

export function bridgeMetrics(registry: Registry) {
  const registers = [registry];
  return {
    received: new Counter({
      name: 'slim_messages_received_total',
      help: 'Messages from groups, by what they were taken for',
      labelNames: ['group', 'kind'],
      registers,
    }),
    sent: new Counter({
      name: 'slim_answers_sent_total',
      help: 'Answers delivered to groups',
      labelNames: ['group', 'status'],
      registers,
    }),
    unstored: new Gauge({ name: 'slim_messages_unstored', help: 'Messages received and not yet stored', registers }),
  };
}
export type BridgeMetrics = ReturnType<typeof bridgeMetrics>;
