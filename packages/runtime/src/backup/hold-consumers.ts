import type { ConsumerInfo } from '@nats-io/jetstream';
import type { Link } from '../bus/link.ts';

/** A pause ends by itself after this long unless it is renewed, so a backup that is killed leaves no mesh standing. */
const HOLD_MS = 15_000;

/** Tells a backup's pause from a longer one, which is an operator's and is left alone. */
export const isHeld = ({ paused, pause_remaining = 0 }: ConsumerInfo) =>
  Boolean(paused) && pause_remaining / 1e6 <= HOLD_MS;

/** Keeps consumers from being handed more messages. Those in hand are finished, and new ones are still stored. */
export function holdConsumers({ jsm }: Link) {
  const held = new Map<string, ConsumerInfo>();
  /** The server ends a pause by its own clock. */
  let clockAhead = 0;
  let renewing: Promise<unknown> | undefined;

  const pause = ({ stream_name, name }: ConsumerInfo) =>
    jsm.consumers.pause(stream_name, name, new Date(Date.now() + clockAhead + HOLD_MS));
  const renewal = setInterval(() => {
    renewing = Promise.allSettled([renewing, ...[...held.values()].map(pause)]);
  }, HOLD_MS / 3);

  return {
    async add(consumers: ConsumerInfo[]): Promise<void> {
      const keyOf = ({ stream_name, name }: ConsumerInfo) => `${stream_name} ${name}`;
      const wanted = consumers.filter((each) => !held.has(keyOf(each)) && (!each.paused || isHeld(each)));
      if (wanted[0]?.ts) clockAhead = Date.parse(wanted[0].ts) - Date.now();
      for (const consumer of wanted) held.set(keyOf(consumer), consumer);
      await Promise.all(wanted.map(pause));
    },

    async release(): Promise<void> {
      clearInterval(renewal);
      await renewing;
      await Promise.allSettled(
        [...held.values()].map(({ stream_name, name }) => jsm.consumers.resume(stream_name, name)),
      );
    },
  };
}
