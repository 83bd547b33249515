import { setTimeout as sleep } from 'node:timers/promises';
import type { MemberSetup } from '../process-messages.ts';
import { type SessionConfig, type SessionLike, slim } from './bindings.ts';
import type { Connection } from './connection.ts';
import { type GroupSession, rosterOf } from './group-session.ts';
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

/** An invitation fails if it reaches a member that is still closing its last session. */
const CLOSING_MS = 300;

/**
 * Keeps a group's session young and its members in it, until `signal` aborts. Whatever goes wrong, the cure is a new
 * session: the SDK cannot renew keys in place, or invite back a member that never heard of its removal.
 */
export async function moderate(
  group: GroupSession,
  connection: Connection,
  { sessionLifetime, retryInterval }: MemberSetup,
  signal: AbortSignal,
): Promise<void> {
  const { id, name, members } = group.setup;
  const absent = new Set<string>();
  const routed = new Set<string>();
  // By the wall clock, which is what the SDK's credentials expire by.
  let renewAt = 0;

  async function end(reason: string): Promise<void> {
    if (!group.session || signal.aborted) return;
    log('info', { group: id, reason }, 'renewing the session');
    await group.leave();
    await sleep(CLOSING_MS);
  }

  async function invite(session: SessionLike, member: string): Promise<void> {
    if (!routed.has(member)) await connection.routeTo(member);
    routed.add(member);
    try {
      await inTime(session.inviteAndWaitAsync(toName(member)));
      absent.delete(member);
      log('info', { group: id, member }, 'a member joined');
    } catch (error) {
      if (!describeError(error).includes('retries exhausted')) throw error;
      if (!absent.has(member))
        log('info', { group: id, member }, 'a member is away or has another secret; inviting on');
      absent.add(member);
    }
  }

  async function tend(): Promise<void> {
    const roster = group.session && (await rosterOf(group.session));
    if (roster?.offline.length) await end('a member stopped answering');
    if (Date.now() >= renewAt) await end('its keys are due');
    if (signal.aborted) return;

    const present = (group.session && roster?.online) ?? [];
    const session = group.session ?? (await inTime(connection.app.createSessionAndWaitAsync(SESSION, toName(name))));
    if (session !== group.session) {
      group.adopt(session);
      renewAt = Date.now() + sessionLifetime;
    }
    // Invitations queue, and each one to an absent member holds the rest up for three seconds.
    const missing = members.filter((member) => !present.includes(member));
    for (const member of missing.toSorted((a, b) => Number(absent.has(a)) - Number(absent.has(b)))) {
      if (group.session === session) await invite(session, member);
    }
  }

  while (!signal.aborted) {
    if (connection.isUp) {
      await tend().catch((error) => {
        if (!signal.aborted) log('warn', { group: id, reason: describeError(error) }, 'could not keep up the session');
        return end('an operation on it failed');
      });
    }
    const untilRenewal = connection.isUp && group.session ? renewAt - Date.now() : retryInterval;
    await sleep(Math.min(retryInterval, Math.max(untilRenewal, CLOSING_MS)));
  }
}
