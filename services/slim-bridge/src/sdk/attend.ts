import type { MemberSetup } from '../process-messages.ts';
import { type GroupSession, rosterOf } from './group-session.ts';

/** The moderator's own renewal, on the same setting, should come first. */
const overdueAfter = (lifetime: number) => 1.1 * lifetime + 5000;

/** Looks after a group that another moderates. A guest cannot renew keys, but it can leave and be invited again. */
export async function attend(group: GroupSession, { sessionLifetime, retryInterval }: MemberSetup): Promise<void> {
  while (!group.hasQuit) {
    const { session } = group;
    const roster = session && (await rosterOf(session).catch(() => undefined));
    if (roster && session === group.session) {
      const others = roster.online.length;
      const isOverdue = group.setup.isUnderContract && Date.now() > group.since + overdueAfter(sessionLifetime);
      const isDeserted = group.setup.isUnderContract && others === 0 && roster.offline.length > 0;
      if (others > 0 || roster.offline.length > 0) group.tell(others ? 'active' : 'joining', { others });
      if (isOverdue) group.tell('rekeying');
      if (isOverdue || isDeserted) await group.leave();
    }
    await group.rest(retryInterval);
  }
}
