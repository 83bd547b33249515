import { subjects } from '@parley/protocol';
import { Registry } from 'prom-client';
import { expect, test } from 'vitest';
import { measureOutcomes } from './measure-outcomes.ts';

test('codes that a partner makes up share one series, and a flood is counted whole', async () => {
  const [registry, stored] = [new Registry(), new Map()];
  measureOutcomes(registry).follow({ onStored: (subject, listener) => stored.set(subject, listener) });
  for (const code of ['made_up', 'constructor']) stored.get(subjects.exchangeReceived)({ kind: 'refusal', code });
  stored.get(subjects.auditEvent)({ type: 'gateway.flooded', details: { rate_limited: 40, receipt: 3, group: 'g' } });

  expect((await registry.metrics()).match(/^parley_refusals_total.*/gm)).toEqual([
    'parley_refusals_total{source="partner",code="other"} 2',
    'parley_refusals_total{source="admit",code="rate_limited"} 40',
  ]);
});
