import { type AgentResponse, NoRoom, ParleyError } from '@parley/protocol';
import type { Job } from './answer-request.ts';
import { explain, type Failure, isAnswer, isEndpointsFault, isOverflow, Overflow } from './failure.ts';
import type { Chain } from './routing/link-chains.ts';
import type { OpenEndpoint } from './routing/open-endpoints.ts';
import { tryEndpoint } from './try-endpoint.ts';

/** Asks each endpoint in turn until one answers. It throws a final error if none will, or `NoRoom` if one may later. */
export async function tryChain(chain: Chain, job: Job): Promise<AgentResponse> {
  const failures: [OpenEndpoint, Failure][] = [];
  // With nowhere else to go, a call that will probably fail is better than an error that is certain.
  const heedsBreakers = chain.endpoints.length > 1 && chain.endpoints.some(({ breaker }) => breaker.isWorthTrying);

  for (const endpoint of chain.endpoints) {
    const outcome = await visit(endpoint, job, heedsBreakers);
    if (isAnswer(outcome)) return { ...outcome, context_window: chain.context_window };
    failures.push([endpoint, outcome]);
  }

  const age = Date.now() - job.since;
  const [full] = failures.find(([, { kind }]) => kind === 'no_room') ?? [];
  if (full && age < job.setup.config.queue_timeout) throw new NoRoom(full.gate.bookReturn(age));
  const isLate = failures.every(([, { kind }]) => kind === 'timeout' || kind === 'no_room');
  const causes = failures.map((each) => explain(...each)).join(' ');
  if (failures.some(([, failure]) => isOverflow(failure))) throw new Overflow(causes, chain.context_window);
  throw new ParleyError(isLate ? 'model_timeout' : 'model_error', causes);
}

async function visit(endpoint: OpenEndpoint, job: Job, heedsBreaker: boolean): Promise<AgentResponse | Failure> {
  const { name, breaker, gate, slots } = endpoint;
  const { log, metrics } = job.setup;
  if (heedsBreaker && !breaker.isWorthTrying) return { kind: 'passed_over' };
  if (gate.isFull || !slots.take()) {
    metrics.countOverflow(name);
    return { kind: 'no_room' };
  }

  try {
    breaker.begin();
    const outcome = await tryEndpoint(endpoint, job, heedsBreaker);
    if (isAnswer(outcome)) {
      breaker.succeed();
      return outcome;
    }
    if (isEndpointsFault(outcome)) breaker.fail();
    else if (outcome.kind === 'refused') breaker.succeed();
    // The provider's words stay out of the log, because they can quote the request.
    const about = { endpoint: name, request_id: job.request.request_id, breaker: breaker.state };
    log.warn({ ...about, failure: outcome.kind, status: outcome.status }, 'an endpoint did not answer');
    return outcome;
  } finally {
    slots.give();
  }
}
