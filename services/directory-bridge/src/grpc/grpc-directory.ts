import { status } from '@grpc/grpc-js';
import type { Partner } from '@parley/gateway';
import { isObject, ParleyError, reasonOf } from '@parley/protocol';
import type { Remote } from '@parley/runtime';
import { type DirectoryApi, type Hit, inShort, type Placed, type Query } from '../directory-api.ts';
import { eachOf } from '../each-of.ts';
import { cidOf } from '../oasf/cid.ts';
import { isWanted, summaryOf } from '../oasf/summary.ts';
import type { DirectorySettings } from '../settings.ts';
import { openChannel } from './channel.ts';
import { referrersFor, SIGNATURE, signerOf } from './signatures.ts';
import { fromStruct, toStruct } from './struct.ts';

/** A directory works off its queue of announcements hourly, and loses it when it restarts. */
const QUEUE_MS = 65 * 60_000;
const BATCH = 200;
const MAX_CANDIDATES = 500;
const PULLS_AT_ONCE = 10;
const MAX_SIGNATURES = 100;
const MAX_CID_LENGTH = 128;

const hasStatus = (error: unknown, ...codes: status[]) => isObject(error) && codes.includes(error.code as status);
const refsTo = (cids: string[]) => ({ record_refs: { refs: cids.map((cid) => ({ cid })) } });

function* inBatches<Item>(items: Item[], size: number): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/** The AGNTCY Directory: a store of records by their content, with no registrations and no heartbeats. */
export function grpcDirectory(remote: Remote, config: DirectorySettings): DirectoryApi {
  const { stream, take, close } = openChannel(remote, config);
  /** A directory goes on with a push that its caller has given up on. */
  const mayLandUntil = new Map<string, number>();

  async function queue(cids: string[]): Promise<Pick<Placed, 'queued_at'>> {
    if (!config.announce) return {};
    await take(1, 'Routing.Publish', refsTo(cids));
    return { queued_at: new Date().toISOString() };
  }

  async function deregister(cid: string): Promise<void> {
    const unlessAbsent = (error: unknown) => {
      const saysSo = hasStatus(error, status.INTERNAL, status.UNKNOWN) && /not found/i.test(reasonOf(error));
      if (!saysSo && !hasStatus(error, status.NOT_FOUND)) throw error;
    };
    // Unpublishing reads the record, so it cannot come second.
    await take(1, 'Routing.Unpublish', refsTo([cid])).catch(unlessAbsent);
    await take(1, 'Store.Delete', { cid }).catch(unlessAbsent);
    if (Date.now() < (mayLandUntil.get(cid) ?? 0)) throw new Error('a push that timed out may still arrive');
    mayLandUntil.delete(cid);
  }

  /** The first that is absent ends the call, so a batch that fails is asked for one by one. */
  async function lostAmong(cids: string[]): Promise<string[]> {
    try {
      await take(cids.length, 'Store.Lookup', ...cids.map((cid) => ({ cid })));
      return [];
    } catch (error) {
      if (!hasStatus(error, status.NOT_FOUND)) throw error;
      if (cids.length === 1) return cids;
      const lost: string[] = [];
      await eachOf(cids, async (cid) => lost.push(...(await lostAmong([cid]))));
      return lost;
    }
  }

  /** Nothing for a record that does not match the query: a directory passes over a query that it does not know. */
  async function pull(cid: string, query: Query, partners: Partner[]): Promise<Hit[]> {
    const record = fromStruct((await take(1, 'Store.Pull', { cid }))[0]?.data);
    if (cidOf(record) !== cid || !summaryOf(record)) throw new Error('the record is another, or has no name');
    if (!isWanted(record, query)) return [];
    return [{ cid, record, signed_by: await firstSigner(cid, partners).catch(() => undefined) }];
  }

  /** Anyone can attach signatures, of any size, so one is held at a time. */
  async function firstSigner(cid: string, partners: Partner[]): Promise<string | undefined> {
    let left = MAX_SIGNATURES;
    for await (const { referrer } of stream('Store.PullReferrer', { record_ref: { cid }, referrer_type: SIGNATURE })) {
      const signer = await signerOf(cid, { ...referrer, data: fromStruct(referrer?.data) }, partners);
      left--;
      if (signer || left === 0) return signer;
    }
    return undefined;
  }

  async function candidates(queries: object[]): Promise<string[]> {
    const cids: string[] = [];
    for await (const { record_cid = '' } of stream('Search.SearchCIDs', { queries, limit: MAX_CANDIDATES })) {
      cids.push(record_cid.length > MAX_CID_LENGTH ? '' : record_cid);
      if (cids.length === MAX_CANDIDATES) break;
    }
    return [...new Set(cids)];
  }

  return {
    isAgntcy: true,
    close,
    deregister,

    async register({ cid, record }, keys) {
      const [stored] = await take(1, 'Store.Push', { data: toStruct(record) }).catch((error) => {
        if (hasStatus(error, status.DEADLINE_EXCEEDED)) mayLandUntil.set(cid, Date.now() + 6 * config.timeout);
        throw hasStatus(error, status.INVALID_ARGUMENT)
          ? new ParleyError('record_refused', inShort(error.details))
          : error;
      });
      if (stored?.cid !== cid) throw new Error(`the directory gave it the CID ${inShort(stored?.cid)}, and not ${cid}`);

      const created_at = new Date().toISOString();
      const referrers = (await referrersFor(cid, keys, created_at)).map((each) => ({
        ...each,
        record_ref: { cid },
        created_at,
        data: toStruct(each.data),
      }));
      const replies = await take(referrers.length, 'Store.PushReferrer', ...referrers);
      if (replies.filter(({ success }) => success).length < referrers.length) {
        throw new Error(
          `the directory did not keep its signature: ${inShort(replies.find(({ success }) => !success)?.error_message)}`,
        );
      }
      return { id: cid, ...(await queue([cid])) };
    },

    async *keepAlive(all) {
      const kept = new Map(all.map((placed) => [placed.id, placed]));
      for (const batch of inBatches([...kept.keys()], BATCH)) {
        for (const cid of await lostAmong(batch)) if (kept.delete(cid)) yield [cid, undefined];
      }
      if (!config.announce || !kept.size) return;

      // Publishing only queues a job, and succeeds whatever becomes of it.
      const announced = new Set<string>();
      for await (const { record_ref: { cid = '' } = {} } of stream('Routing.List', {}))
        if (kept.has(cid)) announced.add(cid);
      const again: string[] = [];
      for (const { id, queued_at = '', announced: was } of kept.values()) {
        if (announced.has(id) && !was) yield [id, { id, queued_at: queued_at || undefined, announced: true }];
        const isQueued = !was && Date.now() - Date.parse(queued_at) < QUEUE_MS;
        if (!announced.has(id) && !isQueued) again.push(id);
      }
      for (const batch of inBatches(again, BATCH)) {
        const queued = await queue(batch);
        for (const id of batch) yield [id, { id, ...queued }];
      }
    },

    /** Each record is pulled by itself, so that one which is too large or malformed spoils no other. */
    async discover(query, partners) {
      // Queries of one type are alternatives, so any further skill or domain is checked here.
      const queries = [...queriesFor('SKILL', query.skills[0]), ...queriesFor('DOMAIN', query.domains[0])];
      const cids = await candidates(queries);
      const hits: Hit[] = [];
      const deadline = Date.now() + config.timeout;
      let skipped = 0;
      for (const batch of inBatches(cids, PULLS_AT_ONCE)) {
        if (hits.length >= query.limit) break;
        const pulled =
          Date.now() < deadline ? await Promise.allSettled(batch.map((cid) => pull(cid, query, partners))) : [];
        const read = pulled.flatMap((each) => (each.status === 'fulfilled' ? [each.value] : []));
        hits.push(...read.flat());
        skipped += batch.length - read.length;
      }
      return { hits: hits.slice(0, query.limit), skipped };
    },
  };
}

function queriesFor(family: 'SKILL' | 'DOMAIN', wanted: string | undefined): object[] {
  if (!wanted) return [];
  if (/^\d+$/.test(wanted)) return [{ type: `${family}_ID`, value: wanted }];
  return [wanted, `${wanted}/*`, `*/${wanted}`, `*/${wanted}/*`].map((value) => ({ type: `${family}_NAME`, value }));
}
