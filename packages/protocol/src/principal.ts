import { z } from 'zod';
import { Id, optional } from './fields.ts';

/** Who a piece of work is for. Set where the caller is authenticated, never taken from what a caller says. */
export const Principal = z.object({
  class: z.enum(['human', 'partner', 'workload', 'agent']),
  id: Id,
  /** Absent for a partner whose organisation is not proven. */
  org: optional(Id),
  /** What vouches for the id: a channel type, or `slim.{group}` for a partner. Absent for a workload on the bus. */
  via: optional(z.string()),
  /** Who acts on the principal's behalf, first delegate first. */
  chain: z.array(z.object({ class: z.string(), id: Id })).default([]),
});
export type Principal = z.infer<typeof Principal>;

/** The channel type of SLIM groups. Its users are partners, whatever they call themselves. */
export const SLIM_CHANNEL = 'slim';

/** The channel type of the HTTP API. Its users hold tokens. */
export const HTTP_CHANNEL = 'http';

/** The principal behind a channel's message. A channel vouches for users of its own type only. */
export function channelPrincipal(
  sender: { channel_type: string; channel_id: string; user_id: string },
  org: string,
): Principal {
  const { channel_type, channel_id, user_id: id } = sender;
  return channel_type === SLIM_CHANNEL
    ? { class: 'partner', id, via: `${SLIM_CHANNEL}.${channel_id}`, chain: [] }
    : { class: 'human', id, org, via: channel_type, chain: [] };
}

/** Whether work done for `owner` is the caller's own. A token speaks for its user on every local channel. */
export function owns(caller: Principal, owner: Principal): boolean {
  if (caller.class !== owner.class || caller.id !== owner.id) return false;
  return caller.via === owner.via || caller.via === HTTP_CHANNEL;
}
