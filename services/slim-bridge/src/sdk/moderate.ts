import { setTimeout as sleep } from 'node:timers/promises';
import type { MemberSetup } from '../process-messages.ts';
import { type SessionConfig, type SessionLike, slim } from './bindings.ts';
import type { Connection } from './connection.ts';
import { CLOSING_MS, type GroupSession, rosterOf } from './group-session.ts';
import { inTime } from './in-time.ts';
import { describeError, log } from './report.ts';
import { toName } from './start-sdk.ts';

const SESSION: SessionConfig = {
  sessionType: slim.SessionType.Group,
  // Leaving this out turns MLS off.
  mlsSettings: { headerIntegrityValidationPercent: 100 },
  maxRetries: 5,
  interval: 500,
  metadata: new Map(),
};

/**
 * Whether a member that has not joined in this many rounds gets a new session to join. A broken invitation looks just
 * like a member that is away, so it does ever more seldom: a new session disturbs those who are in, and leaks memory.
 */
function isWorthNewSession(rounds: number, isInUse: boolean): boolean {
  const hasDoubled = Number.isInteger(Math.log2(rounds));
  return isInUse ? hasDoubled && rounds >= 4 : hasDoubled || rounds % 8 === 0;
}

/**
 * Keeps a group's session young and its members in it, until the group is quit. Whatever goes wrong, the cure is a new
 * session: the SDK cannot renew keys in place, invite back a member that never heard of its removal, or finish an
 * invitation that broke off halfway. One does when the member's answer goes to a replica that still has the same name.
 */
export async function moderate(
  group: GroupSession,
  connection: Connection,
  { sessionLifetime, retryInterval }: MemberSetup,
): Promise<void> {
  const { id, name, members } = group.setup;
  /** For how many rounds in a row each has not joined. */
  const absent = new Map<string, number>();
  const routed = new Set<string>();
  const untilRenewal = () => group.since + sessionLifetime - Date.now();

  async function end(reason: string): Promise<void> {
    if (!group.session || group.hasQuit) return;
    log('info', { group: id, reason }, 'renewing the session');
    if (group.state === 'active') group.tell('rekeying');
    await group.leave();
    await sleep(CLOSING_MS);
  }

  async function invite(session: SessionLike, member: string): Promise<boolean> {
    if (!routed.has(member)) await connection.routeTo(member);
    routed.add(member);
    try {
      await inTime(session.inviteAndWaitAsync(toName(member)));
      absent.delete(member);
      log('info', { group: id, member }, 'a member joined');
      return true;
    } catch (error) {
      if (!describeError(error).includes('retries exhausted')) throw error;
      if (!absent.has(member))
        log('info', { group: id, member }, 'a member is away, or does not know every other member; inviting on');
      absent.set(member, (absent.get(member) ?? 0) + 1);
      return false;
    }
  }

  async function tend(): Promise<void> {
    const roster = group.session && (await rosterOf(group.session));
    if (roster?.offline.length) await end('a member stopped answering');
    if (untilRenewal() <= 0) await end('its keys are due');
    if (group.hasQuit) return;

    const present = (group.session && roster?.online) ?? [];
    const session = group.session ?? (await inTime(connection.app.createSessionAndWaitAsync(SESSION, toName(name))));
    if (group.hasQuit) return connection.close(session);
    if (session !== group.session) group.adopt(session);
    for (const member of present) absent.delete(member);
    // Invitations queue, and each one to an absent member holds the rest up for three seconds.
    const missing = members.filter((member) => !present.includes(member));
    for (const member of missing.toSorted((a, b) => Number(absent.has(a)) - Number(absent.has(b)))) {
      if (group.session === session && (await invite(session, member))) present.push(member);
      if (group.session === session && present.length) group.tell('active', { others: present.length });
    }
    if (group.session !== session) return;
    group.tell(present.length ? 'active' : 'joining', { others: present.length });
    const isInUse = present.length > 0;
    if (![...absent.values()].some((rounds) => isWorthNewSession(rounds, isInUse))) return;
    if (!isInUse) return group.leave('debug');
    await end('a member has not joined');
    group.wake();
  }

  while (!group.hasQuit) {
    // Whoever was in the session before may still be closing it.
    await sleep(CLOSING_MS);
    if (connection.isUp) {
      await tend().catch((error) => {
        const reason = describeError(error);
        if (!group.hasQuit) log('warn', { group: id, reason }, 'could not keep up the session');
        group.tell('error', { error_message: reason });
        return end('an operation on it failed');
      });
    }
    const pause = connection.isUp && group.session ? Math.min(retryInterval, untilRenewal()) : retryInterval;
    await group.rest(Math.max(0, pause - CLOSING_MS));
  }
}
