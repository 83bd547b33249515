import { Id, JsonObject, ParleyError, tryParse } from '@parley/protocol';
import { httpClient, type Remote } from '@parley/runtime';
import { z } from 'zod';
import { type DirectoryApi, inShort } from './directory-api.ts';
import { eachOf } from './each-of.ts';
import type { DirectorySettings } from './settings.ts';

const MAX_REPLY_BYTES = 8 * 2 ** 20;

const Reply = z
  .object({ success: z.boolean(), error: z.string(), registration_id: Id, agents: z.array(z.unknown()).nullable() })
  .partial();
const Agent = z.object({ agent_did: Id.optional().catch(undefined), oasf_record: JsonObject });

/** SemStreams' own directory protocol, whose registrations lapse unless they are renewed. */
export function httpDirectory({ url, tls, token }: Remote, config: DirectorySettings): DirectoryApi {
  const send = httpClient({ maxBytes: MAX_REPLY_BYTES, tls });
  const pathOf = (id: string) => `/${encodeURIComponent(id)}`;

  async function call(method: string, path: string, body?: object) {
    const bearer = token();
    const headers = { 'content-type': 'application/json', ...(bearer && { authorization: `Bearer ${bearer}` }) };
    const init = { method, body: body && JSON.stringify(body), signal: AbortSignal.timeout(config.timeout) };
    const response = await send(`${url.replace(/\/+$/, '')}/v1/agents${path}`, headers, init);
    const { status, ok } = response;
    const reply = Reply.safeParse(tryParse(await response.text())).data ?? {};
    return {
      ...reply,
      status,
      ok,
      words: inShort(`the directory answered ${status}: ${reply.error ?? 'no reason given'}`),
    };
  }

  return {
    isAgntcy: false,
    close() {},

    async register({ entity_id, agent_did, record }) {
      const metadata = { semstreams_entity_id: entity_id, source: 'parley' };
      const ttl = Math.ceil(config.registration_ttl / 1000);
      const body = { agent_did, oasf_record: record, ttl, metadata };
      const { ok, status, success, registration_id: id, words } = await call('POST', '', body);
      if (ok && success && id) return { id };
      throw [400, 413, 422].includes(status) ? new ParleyError('record_refused', words) : new Error(words);
    },

    async deregister(id) {
      const { ok, status, words } = await call('DELETE', pathOf(id));
      if (!ok && status !== 404 && status !== 410) throw new Error(words);
    },

    async *keepAlive(all) {
      const lost: string[] = [];
      const failures: unknown[] = [];
      async function beat(id: string, agent_did: string): Promise<void> {
        const { ok, status, success, words } = await call('POST', `${pathOf(id)}/heartbeat`, {
          registration_id: id,
          agent_did,
        });
        if (status === 404 || status === 410 || (ok && success === false)) lost.push(id);
        else if (!ok) throw new Error(words);
      }
      await eachOf(all, ({ id, agent_did }) => beat(id, agent_did).catch((error) => failures.push(error)));
      for (const id of lost) yield [id, undefined];
      if (failures.length) throw failures[0];
    },

    async discover({ skills: capabilities, domains, limit }) {
      const { ok, agents, words } = await call('POST', '/discover', { capabilities, domains, limit });
      if (!ok || agents === undefined) throw new Error(ok ? 'its reply is not a list of agents' : words);
      const listed = (agents ?? []).slice(0, limit);
      const hits = listed
        .flatMap((each) => Agent.safeParse(each).data ?? [])
        .map(({ oasf_record: record, agent_did }) => ({ record, agent_did }));
      return { hits, skipped: listed.length - hits.length };
    },
  };
}
