import { placeOf, type Received, type Sent, type Subject, subjects } from '@parley/protocol';
import type { Bus } from '@parley/runtime';
import { LRUCache } from 'lru-cache';

/** The envelopes of one direction. An entry never changes, so one that was read or consumed can be remembered. */
function entries<Entry extends Sent | Received>(bus: Bus, subject: Subject<Entry>) {
  const known = new LRUCache<string, Entry>({ max: 1000 });
  const remember = (entry: Entry) => {
    const place = placeOf(entry.did, entry.kind, entry.in_reply_to ?? entry.id);
    known.set(place, { ...entry, text: undefined, jws: undefined });
  };

  return {
    remember,
    /** The entry for a step of the request `id`. It may be without its content. */
    async find(did: string, kind: string, id: string): Promise<Entry | undefined> {
      const place = placeOf(did, kind, id);
      return known.get(place) ?? (await bus.last(subject, place))?.payload;
    },
    async whole(did: string, kind: string, id: string): Promise<Entry | undefined> {
      return (await bus.last(subject, placeOf(did, kind, id)))?.payload;
    },
  };
}

export function openLedger(bus: Bus) {
  return { sent: entries(bus, subjects.exchangeSent), received: entries(bus, subjects.exchangeReceived) };
}
export type Ledger = ReturnType<typeof openLedger>;
