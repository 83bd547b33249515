import { z } from 'zod';
import { ParleyError } from './errors.ts';
import { Id, Timestamp } from './fields.ts';
import { IdentityClass, type Principal } from './principal.ts';

export const LinkKind = z.enum([...IdentityClass.options, 'token']);

/** One thing that a principal's authority rests on: someone in its chain, or a token that it came by. */
export interface Link {
  class: string;
  id: string;
}

export const Revocation = z.object({
  class: LinkKind,
  id: Id,
  revoked_at: Timestamp,
  revoked_by: Id,
  lifted_at: Timestamp.optional(),
});
export type Revocation = z.infer<typeof Revocation>;

export const linkKey = (link: Link) => `${link.class} ${link.id}`;

export function linksOf(principal: Principal): Link[] {
  return [principal, ...principal.chain, ...(principal.proof?.tokens ?? []).map((id) => ({ class: 'token', id }))];
}

export function revokedError(link: Link): ParleyError {
  return new ParleyError('revoked', `The ${link.class} ${link.id} has been revoked. An operator can lift that.`);
}
