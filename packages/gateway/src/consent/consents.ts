import { buckets } from '@parley/protocol';
import type { Bus, Store } from '@parley/runtime';
import { isAhead } from '../time.ts';
import { type Ask, type Consent, ConsentFile, consentFor, EMPTY, isLive, isOpen, type Need } from './consent-file.ts';

const REMEMBERED_EXCHANGES = 100;
const MAX_REQUESTS = 20;
const MAX_NAMES = 200;

/** The consents as the gateway uses them. Each call reads NATS, and no copy is kept. */
export class Consents {
  readonly store: Store<ConsentFile>;

  constructor(bus: Bus) {
    this.store = bus.store(buckets.consents, ConsentFile, {
      summarise: ({ consents }) => ({ owes: consents.some(({ unannounced }) => unannounced) }),
    });
  }

  async of(subject: string): Promise<ConsentFile> {
    return (await this.store.get(subject)) ?? EMPTY;
  }

  async holds(subject: string, id: string): Promise<boolean> {
    return (await this.of(subject)).consents.some((consent) => consent.id === id && isLive(consent));
  }

  /** Records a release under the consent that allows it, in the write that checks it. Returns that consent. */
  async use(subject: string, scope: Need, exchange: string): Promise<Consent | undefined> {
    let used: Consent | undefined;
    await this.store.apply(subject, (file = EMPTY) => {
      used = consentFor(file, scope);
      if (!used || used.shared?.exchanges.includes(exchange)) return { publish: [] };
      const now = new Date().toISOString();
      const { fields = [], count = 0, first_at = now, exchanges = [] } = used.shared ?? {};
      const shared = {
        fields: [...new Set([...fields, ...scope.fields])].slice(0, MAX_NAMES),
        count: count + 1,
        first_at,
        last_at: now,
        exchanges: [...exchanges, exchange].slice(-REMEMBERED_EXCHANGES),
      };
      return {
        state: { ...file, consents: file.consents.map((each) => (each === used ? { ...each, shared } : each)) },
        publish: [],
      };
    });
    return used;
  }

  /** Puts a request to the subject, unless they have had it. Returns false if there are too many open already. */
  async ask(subject: string, ask: Ask): Promise<boolean> {
    const { state } = await this.store.apply(subject, (file = EMPTY) => {
      // An answered one is kept until its time is up, so that a partner cannot ask again at once.
      const requests = file.requests.filter(({ expires_at }) => isAhead(expires_at));
      const isNew = !requests.some(({ id }) => id === ask.id) && requests.filter(isOpen).length < MAX_REQUESTS;
      return {
        state: isNew ? { ...file, requests: [...requests, ask].slice(-2 * MAX_REQUESTS) } : undefined,
        publish: [],
      };
    });
    return state?.requests.some(({ id }) => id === ask.id) ?? false;
  }
}
