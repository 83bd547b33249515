import type { NatsConnection } from '@nats-io/transport-node';

interface Internals {
  protocol?: { flushPending?(): void };
}

/**
 * Has a connection write to its socket once in each turn of the event loop. Left alone it writes after nearly every
 * message, which is an eighth of a busy service's CPU. The client has no option for this, so a test holds it to its version.
 */
export function gatherWrites(nc: NatsConnection): void {
  const { protocol } = nc as Internals;
  const write = protocol?.flushPending?.bind(protocol);
  if (!protocol || !write) return;
  let isDue = false;
  protocol.flushPending = () => {
    if (isDue) return;
    isDue = true;
    setImmediate(() => {
      isDue = false;
      write();
    });
  };
}
