import { AgentRequest, type AgentResponse, type Outgoing, ParleyError, subjects, validFields } from '@parley/protocol';
import type { Bus, Delivery, Logger, watchAborts } from '@parley/runtime';
import { Cutoff } from './cutoff.ts';
import { Deltas } from './deltas.ts';
import { Overflow } from './failure.ts';
import type { ModelMetrics } from './metrics.ts';
import type { Chains } from './routing/link-chains.ts';
import type { ModelSettings } from './settings.ts';
import { tryChain } from './try-chain.ts';

/** The abort for a request that is younger than this was heard as it was published. */
const FRESH_MS = 1000;

interface Setup {
  bus: Bus;
  config: ModelSettings;
  log: Logger;
  metrics: ModelMetrics;
  chains: Chains;
  aborts: ReturnType<typeof watchAborts>;
}

/** A request in progress. */
export interface Job {
  setup: Setup;
  request: AgentRequest;
  /** When it was stored, in milliseconds. */
  since: number;
  cutoff: Cutoff;
  deltas: Deltas;
}

/** Returns the response to a request, or nothing if it has one already or its loop has ended. */
export async function answerRequest(setup: Setup, request: AgentRequest, delivery: Delivery): Promise<Outgoing[]> {
  const { bus, aborts } = setup;
  const { request_id, loop_id } = request;
  const { repeat, signal: shutdown } = delivery;
  const since = Date.parse(delivery.at);
  if (repeat && (await bus.isStored(subjects.agentResponse.message({ request_id, status: 'complete' })))) return [];
  if ((repeat || Date.now() - since > FRESH_MS) && (await aborts.hasEnded(loop_id))) return [];

  return aborts.during(loop_id, async (ended) => {
    const cutoff = new Cutoff([ended, shutdown]);
    const deltas = new Deltas(bus, request, repeat);
    try {
      const response = await askModel({ setup, request, since, cutoff, deltas });
      deltas.end();
      return ended.aborted ? [] : [subjects.agentResponse.message(response)];
    } catch (error) {
      if (ended.aborted) return [];
      if (!(error instanceof ParleyError)) throw error;
      deltas.end();
      return refuseRequest(error, request);
    } finally {
      cutoff.release();
    }
  });
}

async function askModel(job: Job): Promise<AgentResponse> {
  const { chains } = job.setup;
  const chain = chains.resolve(job.request);
  try {
    return await tryChain(chain, job);
  } catch (error) {
    if (!(error instanceof Overflow)) throw error;
    // The request was sized for the model that it names, and a capability's model may be smaller.
    const named = chains.resolve({ ...job.request, capability: undefined });
    if (named === chain) throw error;
    return tryChain(named, job);
  }
}

/** Tells whoever waits for a request that it failed for good. */
export function refuseRequest(cause: ParleyError, payload: unknown): Outgoing[] {
  const failure = {
    code: cause.code,
    error: cause.message,
    ...(cause instanceof Overflow && { overflow: true, context_window: cause.window }),
  };
  const { request_id } = validFields(AgentRequest, payload);
  const token_usage = { prompt_tokens: 0, completion_tokens: 0 };
  return request_id ? [subjects.agentResponse.message({ request_id, status: 'error', ...failure, token_usage })] : [];
}
