import type { MemberSetup } from '../process-messages.ts';
import { type SessionLike, slim } from './bindings.ts';
import type { Connection } from './connection.ts';
import { type GroupSession, rosterOf } from './group-session.ts';
import { log } from './report.ts';
import { fromName } from './start-sdk.ts';

/** The SDK joins whatever anyone it trusts invites it to, so refusing means leaving again, with nothing read. */
export async function acceptInvitations(groups: Map<string, GroupSession>, connection: Connection): Promise<never> {
  while (true) {
    const session = await connection.app.listenForSessionAsync(undefined);
    const name = fromName(session.destination());
    const group = [...groups.values()].find(({ setup }) => setup.name === name);
    const reason = objection(session, group);
    if (group && !reason) {
      group.adopt(session);
      group.tell('active', { others: 1 });
      group.wake();
      log('info', { group: group.setup.id }, 'accepted an invitation');
    } else {
      log('warn', { name: name.slice(0, 300), reason }, 'refused an invitation');
      void connection.close(session);
    }
  }
}

/** The moderator's own renewal, on the same setting, should come first. */
const overdueAfter = (lifetime: number) => 1.1 * lifetime + 5000;

/** Looks after a group that another moderates. A guest cannot renew keys, but it can leave and be invited again. */
export async function attend(
  group: GroupSession,
  _: Connection,
  { sessionLifetime, retryInterval }: MemberSetup,
): Promise<void> {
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

function objection(session: SessionLike, group: GroupSession | undefined): string | undefined {
  const { sessionType, mlsSettings } = session.config();
  if (!group || sessionType !== slim.SessionType.Group) return 'it is not to a configured group';
  if (!mlsSettings) return 'it is without MLS';
  if (group.setup.members.length > 0) return 'the bridge moderates that group itself';
  return undefined;
}
