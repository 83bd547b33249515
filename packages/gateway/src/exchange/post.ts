import { type Received, reasonOf, type Sent } from '@parley/protocol';
import type { Claims } from '../envelope/claims.ts';
import { writeFrames } from '../envelope/frame.ts';
import { seal, sealReceipt } from '../envelope/seal.ts';
import type { Partner } from '../policy/policy.ts';
import type { Context } from './context.ts';

/** A bridge's way to its groups. It promises nothing: receipts say what arrived. */
export interface Transport {
  isOpen(group: string): boolean;
  send(group: string, frame: string): void;
}

/** Envelopes that are made within this time share a frame. */
const FRAME_MS = 1;
/** Those that are stored within this time share a receipt, and so a signature and a write at their sender. */
const RECEIPT_MS = 100;
/** Ids in one receipt, where the cap on a message has room for them. */
const RECEIPT_IDS = 100;
const FRAME_BYTES = 256 * 1024;

export interface Post {
  isOpen(group: string): boolean;
  /** `partner` has its newest keys. */
  send(sent: Sent, partner: Partner, group: string): Promise<void>;
  confirm(received: Received): void;
}

/** Seals envelopes and hands them to the transport. */
export function openPost(context: Context, transport: Transport): Post {
  const { keys, maxBytes, log } = context;

  const enclose = gather<string>(FRAME_MS, (group, did, envelopes) => {
    for (const frame of writeFrames(did, keys().card, envelopes, Math.min(maxBytes, FRAME_BYTES)))
      transport.send(group, frame);
  });
  const perReceipt = Math.min(RECEIPT_IDS, Math.floor(maxBytes / 500));
  const acknowledge = gather<NonNullable<Claims['received']>[number]>(RECEIPT_MS, async (group, did, received) => {
    while (received.length) enclose(group, did, await sealReceipt(received.splice(0, perReceipt), did, keys()));
  });

  /** Holds what is added for one partner in one group for a moment, and then passes it all on. */
  function gather<Item>(milliseconds: number, flush: (group: string, did: string, items: Item[]) => unknown) {
    const waiting = new Map<string, Item[]>();
    return (group: string, did: string, item: Item): void => {
      const key = did + group;
      const items = waiting.get(key) ?? [];
      items.push(item);
      if (waiting.has(key)) return;
      waiting.set(key, items);
      setTimeout(async () => {
        waiting.delete(key);
        try {
          await flush(group, did, items);
        } catch (error) {
          log.warn({ group, reason: reasonOf(error) }, 'envelopes were not sent; they will be resent');
        }
      }, milliseconds);
    };
  }

  return {
    isOpen: transport.isOpen,
    async send(sent, partner, group) {
      enclose(group, sent.did, await seal(sent, keys(), partner.keys));
    },
    confirm: ({ group, did, id, digest }) => acknowledge(group, did, { id, digest }),
  };
}
