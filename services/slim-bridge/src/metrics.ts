import { SlimSession } from '@parley/protocol';
import { Counter, Gauge, type Registry } from 'prom-client';

export function bridgeMetrics(registry: Registry, sessions: () => SlimSession[]) {
  const registers = [registry];
  new Gauge({
    name: 'slim_session_state',
    help: 'For each group that this replica is in, 1 for the state of its session and 0 for the others',
    labelNames: ['group', 'state'],
    registers,
    collect() {
      this.reset();
      for (const { group_id: group, state: current } of sessions()) {
        for (const state of SlimSession.shape.state.options) this.set({ group, state }, Number(state === current));
      }
    },
  });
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
