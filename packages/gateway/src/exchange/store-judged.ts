import { type Chain, type Principal, type Received, subjects } from '@parley/protocol';
import { refusalIn } from '../checks/run-checks.ts';
import { MAX_CHAIN } from '../envelope/claims.ts';
import type { Partner } from '../policy/policy.ts';
import type { Door } from './context.ts';
import { traceOfEntry } from './cross-trace.ts';
import { type Hearing, judge } from './judge.ts';

/** Stores an entry with the verdict on it, unless its partner is flooding the log. `hear` may throw a refusal too. */
export async function storeJudged(
  door: Door,
  partner: Partner,
  unjudged: Received,
  hear: () => Pick<Hearing, 'claims' | 'read'>,
): Promise<Received | undefined> {
  const entry = { ...unjudged };
  const note = (facts: Partial<Received>) => Object.assign(entry, facts);
  try {
    await judge({ ...door, ...hear(), partner, entry, note });
  } catch (error) {
    const { code, message } = refusalIn(error);
    note({ code, refused: message, text: undefined, jws: undefined });
  }
  if (!door.guard.hasRoomFor(entry)) return undefined;
  await door.bus.publish({ ...subjects.exchangeReceived.message(entry), traceparent: await traceOfEntry(door, entry) });
  return entry;
}

/** The chain is the partner's word, so each name in it is marked as the partner's. */
export function actorOf({ id }: Partner, chain: Chain): Principal {
  const links = chain.slice(0, MAX_CHAIN).map((link) => ({ ...link, id: `${id}/${link.id}` }));
  return { class: 'partner', id, org: id, via: 'gateway', chain: links };
}
