import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { buckets, isObject, leaseSubject, reasonOf } from '@parley/protocol';
import type { Logger } from 'pino';
import { z } from 'zod';
import type { Bus } from './bus/bus.ts';
import type { Uses } from './logins/uses.ts';
import { within } from './within.ts';

const BEAT_MS = 500;
/** A holder that is not heard for this long is taken for dead. */
const SILENCE_MS = 3000;
/** A holder that cannot reach NATS carries on for this long, as NATS is more often away from all replicas than from one. */
const PATIENCE_MS = 60_000;

const Holding = z.object({ holder: z.string().optional() });

export const leaseUses: Uses = { writes: [buckets.leases], broadcasts: ['lease.*'], listens: ['lease.*'] };

export interface Lease {
  /** `unknown` until it has the lease or has heard from the replica that does. */
  readonly role: 'holder' | 'standby' | 'unknown';
  /** Ends the work, and lets another replica take the lease at once. */
  release(): Promise<void>;
}

/**
 * Runs work on one replica at a time. `begin` starts it and returns what ends it. A holder that was frozen or cut off
 * overlaps with its successor until it next reads the lease, so the work must be safe to do twice.
 */
export function holdLease(bus: Bus, log: Logger, name: string, begin: () => () => Promise<void>): Lease {
  const me = randomUUID();
  const leases = bus.store(buckets.leases, Holding);
  const releasing = new AbortController();
  let end: (() => Promise<void>) | undefined;
  /** The holder that the record last named, and when it was last heard. */
  let seen: string | undefined;
  let heardAt = 0;
  /** When the record was last read. */
  let confirmedAt = 0;
  let hasHeard = false;

  const stopListening = bus.listen(leaseSubject(name), (beat) => {
    if (!isObject(beat) || beat.holder !== seen) return;
    heardAt = performance.now();
    hasHeard = true;
  });
  const beating = setInterval(() => end && bus.broadcast(leaseSubject(name), { holder: me }), BEAT_MS);

  async function claim(): Promise<boolean> {
    const { state } = await leases.apply(name, (held) => {
      const isDead = held?.holder === seen && performance.now() - heardAt > SILENCE_MS;
      const isFree = !held?.holder || isDead;
      return { state: isFree && held?.holder !== me ? { holder: me } : undefined, publish: [] };
    });
    if (state?.holder !== seen) {
      seen = state?.holder;
      heardAt = performance.now();
    }
    return seen === me;
  }

  /** Reads before it claims: `Store.apply` guesses that a record is absent, and would waste a write in every round. */
  async function isMine(): Promise<boolean> {
    const isUnchanged = seen && (await leases.get(name))?.holder === seen;
    if (isUnchanged && seen === me) return true;
    if (isUnchanged && performance.now() - heardAt <= SILENCE_MS) return false;
    return claim();
  }

  async function stepDown(): Promise<void> {
    const ending = end;
    end = undefined;
    await ending?.();
  }

  const running = (async () => {
    while (!releasing.signal.aborted) {
      const holds = await isMine().catch((error) => log.debug({ reason: reasonOf(error) }, 'the lease cannot be read'));
      if (releasing.signal.aborted) return;
      // While NATS is away, silence says nothing about the holder.
      if (holds === undefined) heardAt = performance.now();
      else confirmedAt = performance.now();

      if (holds && !end) {
        log.info({ lease: name }, 'took the lease');
        end = begin();
      } else if (end && (holds === false || performance.now() - confirmedAt > PATIENCE_MS)) {
        log.warn({ lease: name }, 'lost the lease');
        await stepDown();
      }
      await sleep(BEAT_MS, undefined, releasing).catch(() => {});
    }
  })();

  return {
    get role() {
      if (end) return 'holder';
      return hasHeard ? 'standby' : 'unknown';
    },
    async release() {
      releasing.abort();
      await within(1000, running);
      await stepDown();
      clearInterval(beating);
      stopListening();
      const freeing = leases.apply(name, (held) => ({ state: held?.holder === me ? {} : undefined, publish: [] }));
      await within(
        1000,
        freeing.catch(() => {}),
      );
    },
  };
}
