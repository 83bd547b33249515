import { credentialIdOf } from '@parley/access';
import {
  buckets,
  deriveId,
  LinkKind,
  linkKey,
  ParleyError,
  type Principal,
  parseAs,
  Revocation,
  subjects,
} from '@parley/protocol';
import type { Bus } from '@parley/runtime';
import { z } from 'zod';

/** The id of a `token` may be the credential itself. */
export const Revoking = z.object({ class: LinkKind, id: z.string() });
type Revoking = z.infer<typeof Revoking>;

function linkIn({ class: kind, id }: Revoking): Revoking {
  const link = { class: kind, id: kind === 'token' ? credentialIdOf(id) : id };
  return parseAs(Revocation.pick({ class: true, id: true }), link);
}

/** Stops whatever rests on the link at its next action, on every replica. */
export async function revoke(bus: Bus, named: Revoking, actor: Principal): Promise<Revocation> {
  const link = linkIn(named);
  const fresh = { ...link, revoked_at: new Date().toISOString(), revoked_by: actor.id };
  return change(bus, link, actor, (known) => (known && !known.lifted_at ? known : fresh));
}

/** Lets a person, partner, workload or agent act again. A token stays revoked: make a new one. */
export async function lift(bus: Bus, named: Revoking, actor: Principal): Promise<Revocation> {
  const link = linkIn(named);
  return change(bus, link, actor, (known) => {
    if (link.class === 'token')
      throw new ParleyError('invalid_message', 'A revoked token stays revoked. Make a new one.');
    if (!known) throw new ParleyError('not_found', `That ${link.class} is not revoked. See parley revocations.`);
    return known.lifted_at ? known : { ...known, lifted_at: new Date().toISOString() };
  });
}

/** The audit event follows from the record, so asking again after a failure makes up for one that was missed. */
async function change(bus: Bus, link: Revoking, actor: Principal, decide: (known?: Revocation) => Revocation) {
  const store = bus.store(buckets.revocations, Revocation, { summarise: (revocation) => revocation });
  const current = await store.get(linkKey(link));
  const next = decide(current);
  if (next !== current) await store.apply(linkKey(link), () => ({ state: next, publish: [] }));
  const type = next.lifted_at ? 'revocation.lifted' : 'revocation.made';
  const id = deriveId(type, linkKey(link), next.lifted_at ?? next.revoked_at);
  await bus.publish(subjects.auditEvent.message({ id, type, actor, details: { class: link.class, id: link.id } }));
  return next;
}
