import {
  A2A_PROTOCOL_VERSION,
  A2A_VERSION_HEADER,
  AGENT_CARD_PATH,
  AgentCard,
  canonicalizeAgentCard,
} from '@a2a-js/sdk';
import { type Client, ClientFactory, JsonRpcTransportFactory, RestTransportFactory } from '@a2a-js/sdk/client';
import { assertionFor } from '@parley/access';
import type { Partner } from '@parley/gateway';
import { isLive, keyObjectOf, type OrgKeys, SIGNATURE_ALGORITHM } from '@parley/identity';
import { ParleyError, parseJson } from '@parley/protocol';
import { httpClient, type Remote } from '@parley/runtime';
import { flattenedVerify } from 'jose';
import { RUNS_ONCE } from './agent-card.ts';

const MAX_SIGNATURES = 8;

/** The codes of a connection that was never made, or whose certificate was not accepted. */
const UNSENT = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH)$|CERT|UNABLE_TO_/;

/** The agent has certainly not acted on the request. */
export class NotTaken extends Error {
  override readonly name = 'NotTaken';
}

export class HttpFailure extends Error {
  override readonly name = 'HttpFailure';
}

export interface Connected {
  client: Client;
  /** A message that is sent again runs once. */
  runsOnce: boolean;
}

/** Returns what reads the agent's card and makes a client of it. Nothing goes to any origin but that of `remote`. */
export function connector(remote: Remote, maxBytes: number, keys: () => OrgKeys) {
  const send = httpClient({ maxBytes, tls: remote.tls });
  const { origin } = new URL(remote.url);
  const cardUrl = remote.url.endsWith('.json') ? remote.url : `${remote.url.replace(/\/+$/, '')}/${AGENT_CARD_PATH}`;

  return async (partner: Partner, signal: AbortSignal): Promise<Connected> => {
    async function fetchImpl(url: string | URL | Request, init: RequestInit = {}): Promise<Response> {
      if (new URL(String(url)).origin !== origin) throw misconfigured(`Its card leads away from ${origin}`, partner);
      const token = remote.token() ?? (partner.keyless ? undefined : await assertionFor(partner.did, keys()));
      const headers = { ...(init.headers as object), ...(token && { authorization: `Bearer ${token}` }) };
      const response = await send(String(url), headers, init).catch((error) => {
        throw UNSENT.test(error.code ?? '') ? new NotTaken(error.message) : error;
      });
      if ([401, 403].includes(response.status)) throw misconfigured('Its agent refused the credentials', partner);
      if (response.status === 429) throw new NotTaken('it answered 429');
      if (url !== cardUrl && !response.ok && !response.headers.get('content-type')?.includes('json'))
        throw new HttpFailure(`it answered ${response.status}`);
      return response;
    }

    const response = await fetchImpl(cardUrl, { headers: { [A2A_VERSION_HEADER]: A2A_PROTOCOL_VERSION }, signal });
    if (response.status >= 500) throw new NotTaken(`its card answered ${response.status}`);
    const card = await cardIn(response);
    const supportedInterfaces = card?.supportedInterfaces.filter(
      ({ protocolBinding, protocolVersion }) =>
        /^(JSONRPC|HTTP\+JSON)$/i.test(protocolBinding) && /^1(\.|$)/.test(protocolVersion),
    );
    if (!card || !supportedInterfaces?.length)
      throw misconfigured(`${cardUrl} is no A2A 1.0 card for JSON-RPC or REST`, partner);
    if (!partner.keyless && !(await isSignedBy(card, partner))) {
      throw new ParleyError(
        'bad_signature',
        "The partner's agent card is not signed with its keys. Accept its newest card.",
      );
    }
    const transports = [new JsonRpcTransportFactory({ fetchImpl }), new RestTransportFactory({ fetchImpl })];
    return {
      client: await new ClientFactory({ transports }).createFromAgentCard({
        ...card,
        supportedInterfaces,
        securitySchemes: {},
      }),
      runsOnce: card.capabilities?.extensions.some(({ uri }) => uri === RUNS_ONCE) ?? false,
    };
  };
}

export const misconfigured = (problem: string, { id }: Partner) =>
  new ParleyError('invalid_config', `${problem}. An operator should check a2a_bridge.partners.${id}.`);

async function cardIn(response: Response): Promise<AgentCard | undefined> {
  try {
    return response.ok ? AgentCard.fromJSON(parseJson(await response.text())) : undefined;
  } catch {
    return undefined;
  }
}

/** The SDK's own check prints each signature that fails, and knows only one of the two forms that the SDK signs. */
async function isSignedBy(card: AgentCard, { keys }: Partner): Promise<boolean> {
  const forms = [AgentCard.toJSON(card) as AgentCard, card];
  const payloads = forms.map((form) => Buffer.from(canonicalizeAgentCard(form)).toString('base64url'));
  const pinned = keys.filter((key) => key.use === 'sig' && isLive(key)).map(keyObjectOf);
  const checks = card.signatures
    .slice(0, MAX_SIGNATURES)
    .flatMap((signature) => payloads.map((payload) => ({ ...signature, payload })))
    .flatMap((jws) => pinned.map((key) => flattenedVerify(jws, key, { algorithms: [SIGNATURE_ALGORITHM] })));
  return (await Promise.allSettled(checks)).some(({ status }) => status === 'fulfilled');
}
