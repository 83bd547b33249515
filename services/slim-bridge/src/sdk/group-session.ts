import { setTimeout as sleep } from 'node:timers/promises';
import type { GroupSetup, Received, Sending } from '../process-messages.ts';
import { type ParticipantStatus, type SessionLike, slim } from './bindings.ts';
import type { Connection } from './connection.ts';
import { inTime } from './in-time.ts';
import { describeError, log } from './report.ts';
import { fromName } from './start-sdk.ts';

/** A group, and the session that stands for it at present. */
export class GroupSession {
  readonly setup: GroupSetup;
  readonly #connection: Connection;
  readonly #receive: (message: Received) => Promise<void>;
  readonly #sending = new Set<Promise<void>>();
  #session?: SessionLike;

  /** The next message is read once `receive` has resolved. */
  constructor(setup: GroupSetup, connection: Connection, receive: (message: Received) => Promise<void>) {
    this.setup = setup;
    this.#connection = connection;
    this.#receive = receive;
  }

  get session(): SessionLike | undefined {
    return this.#session;
  }

  /** Makes a session the group's, and leaves the one before it. */
  adopt(session: SessionLike): void {
    void this.leave();
    this.#session = session;
    void this.#read(session);
  }

  async leave(): Promise<void> {
    const leaving = this.#session;
    if (!leaving) return;
    this.#session = undefined;
    await Promise.allSettled(this.#sending);
    await this.#connection.close(leaving);
    log('info', { group: this.setup.id }, 'left a session');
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
        await this.#receive({ group, sender: fromName(context.sourceName), body: new Uint8Array(payload) });
      } catch (error) {
        const reason = describeError(error);
        if (reason.includes('session closed') || this.#session !== session) break;
        // A member leaving and a lost message both arrive as errors, and the session goes on.
        log(reason.includes('participant disconnected') ? 'info' : 'warn', { group, reason }, 'the session reported');
        await sleep(20);
      }
    }
    if (this.session === session) await this.leave();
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
