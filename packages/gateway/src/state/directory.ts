import { Card, type PublicKey, peek, readCard } from '@parley/identity';
import { buckets, deriveId, didToken, type Principal, reasonOf, subjects } from '@parley/protocol';
import { allowance, type Bus, batched, type Store, type Watch } from '@parley/runtime';
import { z } from 'zod';
import { NO_POLICY, type Partner, type Policy } from '../policy/policy.ts';
import { policyIn } from './apply-policy.ts';
import { ofKind, type PartnersRecord, POLICY_KEY, partnersStore } from './records.ts';

const CARDS_A_MINUTE = 10;

const cardKey = (did: string) => `card-${didToken(did)}`;

/** This replica's copy of the policy, and of what is known about each partner. */
export class Directory {
  readonly store: Store<PartnersRecord>;
  /** Why it could not be read, if the last try failed. */
  problem: string | undefined;

  readonly #bus: Bus;
  readonly #watch: Watch;
  readonly #records = new Map<string, PartnersRecord | undefined>();
  readonly #changed = new Set<string>();
  readonly #listeners: ((policy: Policy) => void)[] = [];
  readonly #refresh = batched(() => this.#read());
  /** Every frame brings the card again, so one that is passed over is not lost. */
  readonly #mayChange = allowance(CARDS_A_MINUTE);
  #policy = NO_POLICY;

  constructor(bus: Bus) {
    this.#bus = bus;
    this.store = partnersStore(bus);
    this.#watch = bus.watchSummaries(buckets.partners, z.object({}), (key) => {
      this.#changed.add(key);
      this.current().catch(() => {});
    });
  }

  /** The policy in force. NATS is asked each time, so nothing that was applied before the call is missed. */
  async current(): Promise<Policy> {
    await this.#refresh();
    return this.#policy;
  }

  /** As of the last `current`. */
  get policy(): Policy {
    return this.#policy;
  }

  /** Calls `listener` now, and whenever the policy or a card has changed, until the returned function is called. */
  follow(listener: (policy: Policy) => void): () => void {
    this.#listeners.push(listener);
    listener(this.#policy);
    return () => this.#listeners.splice(this.#listeners.indexOf(listener), 1);
  }

  /** The DIDs of the policy's partners, and of those that it lately had. Their outboxes may not be empty. */
  get addressees(): string[] {
    return Object.keys(ofKind('policy', this.record(POLICY_KEY))?.partners_at ?? {});
  }

  /** As of the last `current`. */
  record(key: string): PartnersRecord | undefined {
    return this.#records.get(key);
  }

  readonly keysOf = ({ did, keys, keys_version, revoked_keys }: Partner): PublicKey[] => {
    const card = ofKind('card', this.record(cardKey(did)));
    const newer = card && card.version > keys_version ? card.keys : undefined;
    // Every group shares one list of SLIM keys, so only an operator adds to it. A card can take a key out.
    const isKept = (key: PublicKey) =>
      key.use === 'slim' && !newer?.some(({ kid, revoked }) => revoked && kid === key.kid);
    const known = newer ? [...newer.filter(({ use }) => use !== 'slim'), ...keys.filter(isKept)] : keys;
    return known.map((key) => (revoked_keys.includes(key.kid) ? { ...key, revoked: true } : key));
  };

  withNewestKeys(partner: Partner): Partner {
    return { ...partner, keys: this.keysOf(partner) };
  }

  /** Takes in a card that came with a message, if it is a partner's own and newer than the one known. */
  async learn(jws: string, policy: Policy): Promise<void> {
    const claimed = Card.pick({ did: true, version: true }).safeParse(peek(jws).payload).data;
    const partner = claimed && policy.byDid.get(claimed.did);
    if (!partner || claimed.version <= Math.max(partner.keys_version, this.#versionOf(partner.did))) return;
    const card = await readCard(jws);
    if (!this.#mayChange(partner.did)) return;
    const actor = { class: 'partner' as const, id: partner.id, org: partner.id, chain: [] };
    await this.keep(card, { type: 'partner.keys', partner: partner.id, actor });
  }

  /** Stores and audits a card, unless a newer one is known. */
  async keep({ did, version, keys }: Card, event: { type: string; partner?: string; actor: Principal }): Promise<void> {
    if (version <= this.#versionOf(did)) return;
    const kids = (revoked: boolean) =>
      keys.flatMap((key) => (Boolean(key.revoked) === revoked ? key.kid : [])).join(' ');
    const details = { did, version, keys: kids(false), revoked: kids(true) };
    await this.#bus.publish(subjects.auditEvent.message({ id: deriveId('card', did, version), ...event, details }));
    await this.store.apply(cardKey(did), (known) => ({
      state: version > (ofKind('card', known)?.version ?? 0) ? { kind: 'card', did, version, keys } : undefined,
      publish: [],
    }));
    await this.current();
  }

  #versionOf(did: string): number {
    return ofKind('card', this.record(cardKey(did)))?.version ?? 0;
  }

  async #read(): Promise<void> {
    let keys: string[] = [];
    try {
      await this.#watch.catchUp();
      keys = [...this.#changed];
      this.#changed.clear();
      for (const key of keys) this.#records.set(key, await this.store.get(key));
      if (keys.includes(POLICY_KEY)) this.#policy = await policyIn(ofKind('policy', this.record(POLICY_KEY)));
      this.problem = undefined;
    } catch (cause) {
      for (const key of keys) this.#changed.add(key);
      this.problem = `the policy cannot be read (${reasonOf(cause)})`;
      // Not final: nothing crosses meanwhile, and nothing is given up.
      throw new Error(this.problem, { cause });
    }
    if (keys.every((key) => this.record(key)?.kind === 'breaker')) return;
    for (const listener of [...this.#listeners]) listener(this.#policy);
  }
}
