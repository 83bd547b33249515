import { setTimeout as sleep } from 'node:timers/promises';
import { readCard } from '@parley/identity';
import { type AuditCheckpoint, deriveId, type Outgoing, reasonOf, subjects } from '@parley/protocol';
import type { Data } from '../checks/share.ts';
import { writeContent } from '../envelope/content.ts';
import { groupTo, isInGoodStanding, type Partner } from '../policy/policy.ts';
import type { Context } from './context.ts';
import { lifetime } from './entries.ts';

const KEYS_POLL_MS = 1000;

/** A2A has no way to carry a checkpoint or a card. */
const isKeptInformed = (partner: Partner) => isInGoodStanding(partner) && partner.groups.length > 0;

export function notice(context: Pick<Context, 'self' | 'retention'>, to: Partner, kind: string, data: Data): Outgoing {
  const address = { partner: to.id, did: to.did, group: groupTo(to) };
  const id = deriveId(kind, to.did, JSON.stringify(data));
  return subjects.exchangeSent.message({
    id,
    kind,
    actor: context.self,
    ...address,
    ...lifetime(context),
    ...writeContent(data),
  });
}

/** A partner that holds a checkpoint can show that the log was later cut short or rewritten. */
export async function shareCheckpoint(context: Context, { jws, partners }: AuditCheckpoint): Promise<Outgoing[]> {
  if (partners.length === 0) return [];
  const policy = await context.directory.current();
  const told = partners.flatMap((id) => policy.partners.get(id) ?? []).filter(isKeptInformed);
  return told.map((partner) => notice(context, partner, 'checkpoint', { checkpoint: jws }));
}

/** The card is in every frame. This makes sure that there is a frame, so that a revocation does not wait for traffic. */
export async function announceKeys(context: Context, stopping: AbortSignal): Promise<void> {
  const { directory, bus, keys, self } = context;
  const told = new Map<string, number>();

  while (!stopping.aborted) {
    try {
      const { did, version, card } = keys();
      if (told.get(did) !== version) await directory.keep(await readCard(card), { type: 'keys.changed', actor: self });
      told.set(did, version);
      const partners = [...directory.policy.partners.values()].filter(isKeptInformed);
      for (const partner of partners.filter((each) => told.get(each.did) !== version)) {
        await bus.publish(notice(context, partner, 'keys', { version }));
        told.set(partner.did, version);
      }
    } catch (error) {
      if (!stopping.aborted)
        context.log.warn({ reason: reasonOf(error) }, 'partners were not told of the keys; trying again');
    }
    await sleep(KEYS_POLL_MS);
  }
}
