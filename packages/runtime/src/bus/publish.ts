import { setTimeout as sleep } from 'node:timers/promises';
import { bodyOf, type Outgoing, ParleyError, reasonOf } from '@parley/protocol';
import { TRACEPARENT } from '../trace/traceparent.ts';
import { pack } from './large-bodies.ts';
import { isConflict, type Link } from './link.ts';
import { allStored, type Stored } from './read-stored.ts';

const ATTEMPTS = 4;

/** The servers of a cluster stamp messages by their own clocks. */
const CLOCK_SKEW_MS = 5000;

/**
 * Stores a message, once. The server drops a repeated id for two minutes only, and passes it to plain subscribers even
 * then. So a message that may have gone out before is looked for in its stream first. Returns whether this call stored it.
 */
export async function publish(link: Link, message: Outgoing, source: string): Promise<boolean> {
  for (let attempt = 1; ; attempt++) {
    try {
      if (!message.once && (message.repeat || attempt > 1) && (await isStored(link, message))) return false;
      const { data, headers } = await pack(link, bodyOf(message, source, Date.now()), message.abridge);
      if (message.traceparent) headers.set(TRACEPARENT, message.traceparent);
      if (message.once) headers.set('Nats-Expected-Last-Subject-Sequence', '0');
      return !(await link.js.publish(message.subject, data, { msgID: message.id, headers })).duplicate;
    } catch (error) {
      // In a cluster, a conflict can be with a write that is still under way, and may yet fail.
      if (isConflict(error) && (await isStored(link, message))) return false;
      if (attempt === ATTEMPTS || error instanceof ParleyError || link.nc.isClosed()) throw error;
      await sleep(100 * 2 ** attempt);
    }
  }
}

export async function isStored(link: Link, message: Outgoing): Promise<boolean> {
  return (await findStored(link, message)) !== undefined;
}

type Sought = Pick<Outgoing, 'stream' | 'subject' | 'id' | 'since'>;

export async function findStored(link: Link, { stream, subject, id, since }: Sought): Promise<Stored | undefined> {
  const start = since ? { start_time: new Date(Date.parse(since) - CLOCK_SKEW_MS).toISOString() } : { seq: 1 };
  for await (const stored of allStored(link, stream, subject, start)) {
    if (stored.header.get('Nats-Msg-Id') === id) return stored;
  }
  return undefined;
}

/** For a caller outside the bus, who has no redelivery to fall back on. */
export function notStored(cause: unknown): never {
  if (cause instanceof ParleyError) throw cause;
  const remedy = 'Check that the mesh is running, then send it again with the same message_id';
  throw new ParleyError('unavailable', `NATS did not confirm the message (${reasonOf(cause)}). ${remedy}.`, { cause });
}

export function asRepeats(messages: Outgoing[]): Outgoing[] {
  return messages.map((message) => ({ ...message, repeat: true }));
}
