import type { Sent } from '@parley/protocol';
import { within } from '@parley/runtime';
import { LRUCache } from 'lru-cache';

/** What this replica has lately heard about the envelopes in the outbox. Forgetting any of it costs one resend. */
export class Progress {
  readonly #digests = new LRUCache<string, string>({ max: 20_000 });
  readonly #waiting = new Map<string, { sent: Sent; wake(): void }>();

  delivered(did: string, received: { id: string; digest?: string }[]): void {
    for (const { id, digest } of received) {
      if (digest) this.#digests.set(did + id, digest);
      const waiting = this.#waiting.get(did + id);
      if (waiting && waiting.sent.kind !== 'request' && this.isDelivered(waiting.sent)) waiting.wake();
    }
  }

  answered(did: string, id: string): void {
    this.#waiting.get(did + id)?.wake();
  }

  isDelivered({ did, id, digest }: Sent): boolean {
    return digest !== undefined && this.#digests.get(did + id) === digest;
  }

  /** Runs `send`, then waits up to `milliseconds` for a request's answer, or another's receipt. Says whether it came. */
  async awaitEnd(sent: Sent, milliseconds: number, send: () => Promise<void>): Promise<boolean> {
    const key = sent.did + sent.id;
    const ended = new Promise<true>((resolve) => this.#waiting.set(key, { sent, wake: () => resolve(true) }));
    try {
      await send();
      return (await within(milliseconds, ended)) ?? false;
    } finally {
      this.#waiting.delete(key);
    }
  }
}
