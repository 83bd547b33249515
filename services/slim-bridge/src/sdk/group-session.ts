import { setTimeout as sleep } from 'node:timers/promises';
import type { SlimSession } from '@parley/protocol';
import type { GroupSetup, Received, Sending } from '../process-messages.ts';
import { type ParticipantStatus, type SessionLike, slim } from './bindings.ts';
import type { Connection } from './connection.ts';
import { inTime } from './in-time.ts';
import { describeError, log, report } from './report.ts';
import { fromName } from './start-sdk.ts';

/** An invitation fails if it reaches a member that is still closing its last session. */
export const CLOSING_MS = 300;

/** A group, and the session that stands for it at present. */
export class GroupSession {
  readonly setup: GroupSetup;
  readonly #connection: Connection;
  readonly #receive: (message: Received) => Promise<void>;
  readonly #sending = new Set<Promise<void>>();
  #session?: SessionLike;
  #status: SlimSession;
  #nap = new AbortController();
  /** The bridge is no longer to be in the group. */
  hasQuit = false;
  /** When the session began, by the wall clock, which is what the SDK's credentials expire by. */
  since = 0;

  /** The next message is read once `receive` has resolved. */
  constructor(setup: GroupSetup, connection: Connection, receive: (message: Received) => Promise<void>) {
    this.setup = setup;
    this.#connection = connection;
    this.#receive = receive;
    this.#status = { group_id: setup.id, state: 'joining', member_count: 0 };
  }

  get session(): SessionLike | undefined {
    return this.#session;
  }

  /** Makes a session the group's, and leaves the one before it. */
  adopt(session: SessionLike): void {
    void this.leave();
    this.#session = session;
    this.since = Date.now();
    void this.#read(session);
  }

  /** Tells the bridge how the group stands. With nobody else in it, it is not yet active. */
  tell(
    state: SlimSession['state'],
    { others = 0, error_message }: { others?: number; error_message?: string } = {},
  ): void {
    const since = new Date(this.since).toISOString();
    const active = state === 'active' && { joined_at: this.#status.joined_at ?? since, last_key_ratchet: since };
    this.#status = { ...this.#status, ...active, state, member_count: others && others + 1, error_message };
    if (!this.hasQuit || state === 'leaving') report({ type: 'session', session: this.#status });
  }

  get state(): SlimSession['state'] {
    return this.#status.state;
  }

  /** Waits, but not past a change to the session or a call of `wake`. */
  async rest(milliseconds: number): Promise<void> {
    await sleep(milliseconds, undefined, this.#nap).catch(() => {});
    this.#nap = new AbortController();
  }

  wake(): void {
    this.#nap.abort();
  }

  /** Leaves for good. */
  async quit(): Promise<void> {
    this.hasQuit = true;
    this.tell('leaving');
    this.wake();
    await this.leave();
    report({ type: 'left', group: this.setup.id });
  }

  post(body: string): void {
    this.#status.last_active = new Date().toISOString();
    this.#session?.publishAndWaitAsync(new TextEncoder().encode(body).buffer, undefined, undefined).catch(() => {});
  }

  async leave(level: 'info' | 'debug' = 'info'): Promise<void> {
    const leaving = this.#session;
    if (!leaving) return;
    this.#session = undefined;
    await Promise.allSettled(this.#sending);
    await this.#connection.close(leaving);
    log(level, { group: this.setup.id }, 'left a session');
  }

  /** Throws unless there is good reason to think that the recipient has the message. */
  send(message: Sending): Promise<void> {
    const sending = this.#send(message).finally(() => this.#sending.delete(sending));
    this.#sending.add(sending);
    return sending;
  }

  async #send({ recipient, body }: Sending): Promise<void> {
    const { session } = this;
    if (!this.#connection.isUp) throw new Error('the SLIM node is out of reach');
    if (!session) throw new Error('the bridge is not in the group');
    const isAmong = (names: string[]) => (recipient ? names.includes(recipient) : names.length > 0);
    if (!isAmong((await rosterOf(session)).online)) throw new Error('its recipient is not in the group');

    await inTime(session.publishAndWaitAsync(new TextEncoder().encode(body).buffer, undefined, undefined));

    // A publish also resolves when the node is down, or when a member never confirmed it and is now marked offline.
    // A member that has left in good order by now is not missed: partners often leave once they have their answer.
    const [roster, isUp] = await Promise.all([rosterOf(session).catch(() => undefined), this.#connection.check()]);
    if (!isUp) throw new Error('the SLIM node is out of reach');
    if (roster && isAmong(roster.offline) && !isAmong(roster.online)) throw new Error('its recipient did not confirm');
  }

  async #read(session: SessionLike): Promise<void> {
    const group = this.setup.id;
    while (true) {
      try {
        const { context, payload } = await session.getMessageAsync(undefined);
        this.#status.last_active = new Date().toISOString();
        await this.#receive({ group, sender: fromName(context.sourceName), body: new Uint8Array(payload) });
      } catch (error) {
        const reason = describeError(error);
        if (reason.includes('session closed') || this.#session !== session) break;
        // A member leaving and a lost message both arrive as errors, and the session goes on.
        log(reason.includes('participant disconnected') ? 'info' : 'warn', { group, reason }, 'the session reported');
        this.wake();
        await sleep(20);
      }
    }
    if (this.session !== session) return;
    this.tell('joining');
    await this.leave();
    this.wake();
  }
}

/** The names of the other members. */
export async function rosterOf(session: SessionLike): Promise<{ online: string[]; offline: string[] }> {
  const self = fromName(session.source());
  const participants = await inTime(session.participantsListAsync());
  const namesOf = (wanted: ParticipantStatus) =>
    participants
      .filter(({ status }) => status === wanted)
      .map(({ name }) => fromName(name))
      .filter((name) => name !== self);
  return { online: namesOf(slim.ParticipantStatus.Online), offline: namesOf(slim.ParticipantStatus.Offline) };
}
