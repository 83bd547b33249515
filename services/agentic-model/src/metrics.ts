import type { AgentResponse } from '@parley/protocol';
import { Counter, Gauge, Histogram, type Registry } from 'prom-client';
import type { OpenEndpoint } from './routing/open-endpoints.ts';

const BREAKER_STATES = { closed: 0, half_open: 1, open: 2 };

export function modelMetrics(registry: Registry, endpoints: OpenEndpoint[]) {
  const about = (name: string, help: string, ...labels: string[]) => ({
    name: `parley_model_${name}`,
    help,
    labelNames: ['endpoint', ...labels],
    registers: [registry],
  });
  const gauge = (name: string, help: string, read: (endpoint: OpenEndpoint) => number) =>
    new Gauge({
      ...about(name, help),
      collect() {
        for (const each of endpoints) this.set({ endpoint: each.name }, read(each));
      },
    });

  gauge('breaker_state', '0 closed, 1 half open, 2 open', ({ breaker }) => BREAKER_STATES[breaker.state]);
  gauge('requests_active', 'Requests that are running, queued or backing off', ({ slots }) => slots.held);
  const requests = new Counter(about('requests_total', 'Calls to an endpoint by outcome, retries included', 'outcome'));
  const overflow = new Counter(about('overflow_total', 'Times that a request found no room to wait'));
  const tokens = new Counter(about('tokens_total', 'Tokens in and out, estimates included', 'direction'));
  const cost = new Counter(about('cost_total', 'Cost, in the currency of the prices'));
  const duration = new Histogram({
    ...about('request_duration_seconds', 'Time that one call took'),
    buckets: [0.1, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300],
  });
  // Prometheus sees no increase in a series' first sample.
  for (const { name: endpoint } of endpoints) {
    for (const direction of ['in', 'out']) tokens.inc({ endpoint, direction }, 0);
    for (const counter of [cost, overflow]) counter.inc({ endpoint }, 0);
  }

  return {
    countOverflow: (endpoint: string) => overflow.inc({ endpoint }),
    countCall(endpoint: string, outcome: string, started: number, response?: AgentResponse) {
      requests.inc({ endpoint, outcome });
      duration.observe({ endpoint }, (performance.now() - started) / 1000);
      if (!response?.token_usage) return;
      tokens.inc({ endpoint, direction: 'in' }, response.token_usage.prompt_tokens);
      tokens.inc({ endpoint, direction: 'out' }, response.token_usage.completion_tokens);
      if (response.cost) cost.inc({ endpoint }, response.cost);
    },
  };
}
export type ModelMetrics = ReturnType<typeof modelMetrics>;
