import { type SessionLike, slim } from './bindings.ts';
import type { Connection } from './connection.ts';
import type { GroupSession } from './group-session.ts';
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

function objection(session: SessionLike, group: GroupSession | undefined): string | undefined {
  const { sessionType, mlsSettings } = session.config();
  if (!group || sessionType !== slim.SessionType.Group) return 'it is not to a configured group';
  if (!mlsSettings) return 'it is without MLS';
  if (group.setup.members.length > 0) return 'the bridge moderates that group itself';
  return undefined;
}
