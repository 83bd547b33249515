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

/** A token's id is often a digest, which is written in either letter case. */
export const linkKey = ({ class: kind, id }: Link) => `${kind} ${kind === 'token' ? id.toLowerCase() : id}`;

export function linksOf(principal: Principal): Link[] {
  // A workload on the bus has the rights of the user of its name, and so loses them with that user.
  const namesake = principal.class === 'workload' && !principal.via ? [{ class: 'human', id: principal.id }] : [];
  return [
    principal,
    ...namesake,
    ...principal.chain,
    ...(principal.proof?.tokens ?? []).map((id) => ({ class: 'token', id })),
  ];
}

export function revokedError(link: Link): ParleyError {
  return new ParleyError('revoked', `The ${link.class} ${link.id} has been revoked. An operator can lift that.`);
}
