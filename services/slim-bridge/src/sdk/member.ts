import { isDeepStrictEqual } from 'node:util';
import type { Command, GroupSetup, MemberSetup, Received, Sending } from '../process-messages.ts';
import { acceptInvitations } from './accept-invitations.ts';
import { attend } from './attend.ts';
import { Connection } from './connection.ts';
import { GroupSession } from './group-session.ts';
import { moderate } from './moderate.ts';
import { describeError, report } from './report.ts';

/** The bridge as SLIM sees it: one name, in every group that it is told of. It moves bytes and does not read them. */
export class Member {
  readonly #setup: MemberSetup;
  readonly #connection: Connection;
  readonly #groups = new Map<string, GroupSession>();
  readonly #leaving = new Map<string, Promise<unknown>>();
  readonly #waitingForRoom: (() => void)[] = [];
  #room: number;

  constructor(setup: MemberSetup) {
    this.#setup = setup;
    this.#room = setup.bufferSize;
    this.#connection = new Connection(setup);
    this.#match(setup.groups);
  }

  /** Rejects when only a new process can help. */
  async run(): Promise<void> {
    await this.#connection.open();
    for (const group of this.#groups.values()) group.wake();
    await Promise.all([this.#connection.watch(), acceptInvitations(this.#groups, this.#connection)]);
  }

  obey(command: Command): void {
    if (command.type === 'stored') {
      const next = this.#waitingForRoom.shift();
      if (next) next();
      else this.#room++;
    } else if (command.type === 'groups') {
      this.#match(command.groups);
    } else if (command.type === 'post') {
      this.#groups.get(command.group)?.post(command.body);
    } else if (command.type === 'send') {
      void this.#send(command.id, command);
    }
  }

  async leave(): Promise<void> {
    this.#match([]);
    await Promise.all(this.#leaving.values());
  }

  /** A group whose members have changed starts afresh, so nothing more is sent under keys that a removed one holds. */
  #match(wanted: GroupSetup[]): void {
    for (const [id, group] of this.#groups) {
      if (wanted.some((setup) => isDeepStrictEqual(setup, group.setup))) continue;
      this.#groups.delete(id);
      this.#leaving.set(id, Promise.all([this.#leaving.get(id), group.quit()]));
    }
    for (const setup of wanted.filter(({ id }) => !this.#groups.has(id))) {
      const group = new GroupSession(setup, this.#connection, (message) => this.#passOn(message));
      this.#groups.set(setup.id, group);
      void this.#tend(group);
    }
  }

  async #tend(group: GroupSession): Promise<void> {
    await this.#leaving.get(group.setup.id);
    if (group.setup.members.length > 0) await moderate(group, this.#connection, this.#setup);
    else await attend(group, this.#setup);
  }

  async #send(id: number, message: Sending): Promise<void> {
    try {
      const group = this.#groups.get(message.group);
      if (!group) throw new Error('the group is not configured');
      await group.send(message);
      report({ type: 'sent', id });
    } catch (error) {
      report({ type: 'sent', id, problem: describeError(error) });
    }
  }

  async #passOn(message: Received): Promise<void> {
    if (this.#room > 0) this.#room--;
    else await new Promise<void>((resolve) => this.#waitingForRoom.push(resolve));
    report({ type: 'received', ...message });
  }
}
