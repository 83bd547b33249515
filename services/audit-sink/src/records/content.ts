import { createHash, randomBytes } from 'node:crypto';
import { DAY_MS, tryParse } from '@parley/protocol';
import { type Ledger, LedgerFull } from '@parley/runtime';
import { z } from 'zod';
import type { ContentRef } from './record.ts';

const MAX_RETENTION_MS = 100 * 365 * DAY_MS;
const PACK_OVERHEAD = 64;

/** `text` is JSON. It is absent for content too large to hold, whose salt still lets a copy from elsewhere be proven. */
export const Opening = z.strictObject({ salt: z.string().regex(/^[\da-f]{32}$/), text: z.string().optional() });
export type Opening = z.infer<typeof Opening>;

/** Contents that are erased at the same time, by their hashes. */
const Pack = z.object({ format: z.literal(1), contents: z.record(z.string(), Opening) });

export function contentHash(salt: string, text: string): string {
  return createHash('sha256').update(salt, 'hex').update(text).digest('hex');
}

/** Gathers the contents of a batch of records, and stores them in as few writes as their retention allows. */
export class ContentPacker {
  /** How much it has gathered. */
  bytes = 0;

  readonly #ledger: Ledger;
  readonly #packs: { eraseAt: number; bytes: number; members: string[]; refs: ContentRef[] }[] = [];

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
  }

  /** The reference gets its `pack` from `store`. */
  add(content: unknown, storedAt: string, retention: number): ContentRef {
    const text = JSON.stringify(content);
    const salt = randomBytes(16).toString('hex');
    // Rounded down, by a hundredth of the retention at most, so that neighbours share a pack.
    const grain = Math.min(60_000, Math.ceil(retention / 100) || 1);
    const eraseAt = Math.floor((Date.parse(storedAt) + Math.min(retention, MAX_RETENTION_MS)) / grain) * grain;
    const ref = {
      hash: contentHash(salt, text),
      bytes: Buffer.byteLength(text),
      erase_at: new Date(eraseAt).toISOString(),
    };
    if (eraseAt <= Date.now()) return ref;

    const room = this.#ledger.maxEntryBytes - PACK_OVERHEAD;
    const memberOf = (opening: Opening) => `"${ref.hash}":${JSON.stringify(opening)}`;
    const whole = ref.bytes < room && memberOf({ salt, text });
    const member = whole && Buffer.byteLength(whole) < room ? whole : memberOf({ salt });
    const bytes = Buffer.byteLength(member) + 1;
    let pack = this.#packs.findLast((each) => each.eraseAt === eraseAt && each.bytes + bytes <= room);
    if (!pack) {
      pack = { eraseAt, bytes: 0, members: [], refs: [] };
      this.#packs.push(pack);
    }
    pack.members.push(member);
    pack.refs.push(ref);
    pack.bytes += bytes;
    this.bytes += bytes;
    return ref;
  }

  /** Returns how many contents found no room. The log goes on without them: a record matters more than its content. */
  async store(): Promise<number> {
    let dropped = 0;
    for (const { eraseAt, members, refs } of this.#packs) {
      try {
        const seq = await this.#ledger.appendFor(eraseAt - Date.now(), `{"format":1,"contents":{${members.join()}}}`);
        for (const ref of refs) ref.pack = seq;
      } catch (error) {
        if (!(error instanceof LedgerFull)) throw error;
        dropped += refs.length;
      }
    }
    return dropped;
  }
}

/** Returns a function that finds a record's content, unless it has been erased or no longer matches its hash. */
export function contentReader(ledger: Ledger): (ref: ContentRef) => Promise<Opening | undefined> {
  let latest: { seq: number; contents?: Record<string, Opening> } | undefined;
  return async ({ hash, erase_at, pack: seq }) => {
    if (seq === undefined || Date.parse(erase_at) <= Date.now()) return undefined;
    if (latest?.seq !== seq) latest = { seq, ...Pack.safeParse(tryParse((await ledger.get(seq)) ?? '')).data };
    const found = latest.contents?.[hash];
    return found?.text === undefined || contentHash(found.salt, found.text) === hash ? found : undefined;
  };
}
