import { didToken, subjects } from '@parley/protocol';
import type { Consuming } from '@parley/runtime';
import { rateLimiter } from '../state/rate-limit.ts';
import type { Context, Door } from './context.ts';
import { floodGuard } from './flood-guard.ts';
import { deliver } from './outbox.ts';
import type { Post } from './post.ts';
import { Progress } from './progress.ts';

/**
 * Starts sending the outbox, or with `only` those kinds of its entries. Each partner's has a consumer of its own, so that
 * one who is away holds up nobody else.
 */
export function openDoor(context: Context, post: Post, only?: string[]): { door: Door; close(): Promise<void> } {
  const { bus, directory, name } = context;
  const door = {
    ...context,
    post,
    countRequest: rateLimiter(bus),
    guard: floodGuard(context),
    progress: new Progress(),
    judging: new Set<string>(),
  };
  const { exchangeSent } = subjects;
  const outboxes = new Map<string, Consuming>();
  const unfollow = directory.follow(() => {
    for (const token of directory.addressees.map(didToken).filter((each) => !outboxes.has(each))) {
      const filter = `${exchangeSent.prefix}.${token}.>`;
      const options = { name: `${name}-outbox-${token}`, filter, keepTrying: true };
      outboxes.set(
        token,
        bus.consume(exchangeSent, options, (sent, delivery) =>
          !only || only.includes(sent.kind) ? deliver(door, sent, delivery) : [],
        ),
      );
    }
  });
  return {
    door,
    async close() {
      unfollow();
      await Promise.all([...outboxes.values()].map((outbox) => outbox.stop()));
    },
  };
}
