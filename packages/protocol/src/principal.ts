import { z } from 'zod';
import { Id, optional, Timestamp } from './fields.ts';

export const IdentityClass = z.enum(['human', 'partner', 'workload', 'agent']);
export type IdentityClass = z.infer<typeof IdentityClass>;

/** What a caller of the HTTP API showed, and what follows from it. It holds no secret. */
export const Proof = z.object({
  by: z.enum(['token', 'oidc', 'jwt', 'certificate', 'assertion', 'api_key', 'delegation']),
  /** The id of the credential, after those of all that it was delegated from. */
  tokens: z.array(Id),
  expires_at: Timestamp,
  roles: z.array(z.string()).optional(),
  stepped_up_until: Timestamp.optional(),
  /** The limits of a delegation: patterns of tools, and what they may be used for. */
  tools: z.array(z.string()).optional(),
  purpose: Id.optional(),
});
export type Proof = z.infer<typeof Proof>;

/** Who a piece of work is for. Set where the caller is authenticated, never taken from what a caller says. */
export const Principal = z.object({
  class: IdentityClass,
  id: Id,
  /** Absent for a partner whose organisation is not proven. */
  org: optional(Id),
  /** What vouches for the id: a channel type, or `slim.{group}` for a partner. Absent for a workload on the bus. */
  via: optional(z.string()),
  /** Who acts on the principal's behalf, first delegate first. */
  chain: z.array(z.object({ class: z.string(), id: Id })).default([]),
  proof: Proof.optional(),
});
export type Principal = z.infer<typeof Principal>;

/** The class whose rights a caller has. With a delegated token that is an agent's, whoever it speaks for. */
export const classOf = (principal: Principal) => (principal.proof?.by === 'delegation' ? 'agent' : principal.class);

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
  // A delegate has what was started under its own token, and nothing else of its subject's.
  if (classOf(caller) === 'agent') return owner.proof?.tokens.includes(caller.proof?.tokens.at(-1) ?? '') ?? false;
  return caller.via === owner.via || caller.via === HTTP_CHANNEL;
}

/** A login's end does not stop the work that it started. A delegation's does. */
export const delegatedUntil = ({ principal }: { principal: Principal }) =>
  classOf(principal) === 'agent' ? principal.proof?.expires_at : undefined;
