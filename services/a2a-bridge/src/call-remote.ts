import { setTimeout as sleep } from 'node:timers/promises';
import { Message, SendMessageRequest, type Task, TaskState } from '@a2a-js/sdk';
import { A2AError, toJsonRpcError } from '@a2a-js/sdk/errors';
import { type Caller, partnerSays } from '@parley/gateway';
import type { OrgKeys } from '@parley/identity';
import { buckets, isObject, ParleyError, reasonOf, type Sent } from '@parley/protocol';
import { openRemote, type ServiceContext } from '@parley/runtime';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { type Connected, connector, HttpFailure, misconfigured, NotTaken } from './connect-remote.ts';
import { partsOf } from './parts.ts';
import { failed, outcomeOf } from './read-outcome.ts';
import { isRefusal } from './refusals.ts';
import type { A2aSettings } from './settings.ts';

const CARD_KEPT_MS = 60_000;
/** How long a task is asked after, before the outbox checks again that the call may go on. */
const FOLLOW_MS = 10_000;
const POLL_MS = { first: 25, max: 1000 };

/** How far a call has come. One that is `sending` and has no task may or may not have arrived. */
const Progress = z.object({ sending: z.boolean(), task_id: z.string().max(1024).optional() });

/** The message cannot be sent again, and nothing is known of its outcome. */
class Lost extends Error {}

/** The SDK's own errors quote the reply. */
function faultIn(error: unknown): string {
  if (error instanceof NotTaken || error instanceof HttpFailure) return error.message;
  if (error instanceof A2AError) return `it answered with the error ${toJsonRpcError(error).code}`;
  return (isObject(error) && typeof error.code === 'string' && error.code) || 'its reply could not be read';
}

/** Calls partners' A2A agents. A message is sent twice only to an agent that promises to run it once. */
export function remoteCaller(
  { bus, config, mesh, log, stopping }: ServiceContext<A2aSettings>,
  keys: () => OrgKeys,
): Caller {
  const connectors = new Map(
    [...config.partners].map(([id, { url, ...access }]) => {
      const remote = openRemote(mesh, `a2a_bridge.partners.${id}`, url, access);
      return [id.toLowerCase(), connector(remote, config.max_message_bytes, keys)];
    }),
  );
  const connections = new LRUCache<string, Connected>({ max: 1000, ttl: CARD_KEPT_MS });
  const calls = bus.store(buckets.a2aTasks, Progress);
  const record = (id: string, state: z.infer<typeof Progress>) => calls.apply(id, () => ({ state, publish: [] }));

  async function begin({ client, runsOnce }: Connected, request: Sent, parts: Message['parts'], signal: AbortSignal) {
    const { id, operation, contract, purpose, classification, chain } = request;
    const { state, changed } = await calls.apply(id, (known) => ({
      state: known?.sending ? undefined : { sending: true },
      publish: [],
    }));
    if (state?.task_id) return client.getTask({ tenant: '', id: state.task_id }, { signal });
    if (!changed && !runsOnce) throw new Lost('the bridge stopped during the call');

    const metadata = { operation, contract, purpose, classification, chain };
    const message = { ...Message.fromJSON({ messageId: id, role: 'ROLE_USER', metadata }), parts };
    const sending = { ...SendMessageRequest.fromJSON({ configuration: { returnImmediately: true } }), message };
    const answer = await client.sendMessage(sending, { signal }).catch(async (error) => {
      if (error instanceof NotTaken) await record(id, { sending: false });
      const isLost = !(error instanceof NotTaken || error instanceof ParleyError || runsOnce || isRefusal(error));
      throw isLost ? new Lost(faultIn(error)) : error;
    });
    if (!('messageId' in answer)) await record(id, Progress.parse({ sending: true, task_id: answer.id }));
    return answer;
  }

  return async (request, data, partner) => {
    const connect = connectors.get(partner.id);
    if (!connect) throw misconfigured('The partner has neither a SLIM group nor the address of an A2A agent', partner);
    const signal = AbortSignal.timeout(Math.max(1, Date.parse(request.expires_at) - Date.now()));
    try {
      const key = JSON.stringify([partner.did, partner.keys]);
      const connected = connections.get(key) ?? (await connect(partner, signal));
      connections.set(key, connected, { noUpdateTTL: true });

      let answer = await begin(connected, request, partsOf(data), signal);
      const until = Date.now() + FOLLOW_MS;
      let pause = POLL_MS.first;
      while (!('messageId' in answer) && isRunning(answer)) {
        if (Date.now() > until || stopping.aborted) return undefined;
        await sleep(pause, undefined, { signal });
        answer = await connected.client.getTask({ tenant: '', id: answer.id }, { signal });
        pause = Math.min(2 * pause, POLL_MS.max);
      }
      return outcomeOf(answer);
    } catch (error) {
      if (error instanceof ParleyError) throw error;
      if (error instanceof Lost)
        return failed(`The call got no answer (${error.message}), and may or may not have acted.`);
      if (isRefusal(error)) return failed(partnerSays(reasonOf(error).slice(0, 450)));
      if (!signal.aborted)
        log.warn({ partner: partner.id, reason: faultIn(error) }, "a partner's agent has not answered");
      return undefined;
    }
  };
}

const isRunning = ({ status }: Task) =>
  [TaskState.TASK_STATE_SUBMITTED, TaskState.TASK_STATE_WORKING].some((state) => state === status?.state);
