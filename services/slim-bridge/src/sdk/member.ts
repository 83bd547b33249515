import type { Command, MemberSetup, Received } from '../process-messages.ts';
import { acceptInvitations } from './accept-invitations.ts';
import { Connection } from './connection.ts';
import { GroupSession } from './group-session.ts';
import { moderate } from './moderate.ts';
import { describeError, report } from './report.ts';

/** The bridge as SLIM sees it: one name, in every configured group. It moves bytes and does not read them. */
export class Member {
  readonly #setup: MemberSetup;
  readonly #connection: Connection;
  readonly #groups: GroupSession[];
  readonly #leaving = new AbortController();
  readonly #waitingForRoom: (() => void)[] = [];
  #room: number;

  constructor(setup: MemberSetup) {
    this.#setup = setup;
    this.#room = setup.bufferSize;
    this.#connection = new Connection(setup);
    this.#groups = setup.groups.map(
      (group) => new GroupSession(group, this.#connection, (message) => this.#passOn(message)),
    );
  }

  /** Rejects when only a new process can help. */
  async run(): Promise<void> {
    const [connection, { signal }] = [this.#connection, this.#leaving];
    await connection.open();
    const moderated = this.#groups.filter(({ setup }) => setup.members.length > 0);
    await Promise.all([
      connection.watch(),
      acceptInvitations(this.#groups, connection),
      ...moderated.map((group) => moderate(group, connection, this.#setup, signal)),
    ]);
  }

  obey(command: Command): void {
    if (command.type === 'stored') {
      const next = this.#waitingForRoom.shift();
      if (next) next();
      else this.#room++;
    } else if (command.type === 'send') {
      const group = this.#groups.find(({ setup }) => setup.id === command.group);
      (group?.send(command) ?? Promise.reject(new Error('the group is not configured'))).then(
        () => report({ type: 'sent', id: command.id }),
        (error) => report({ type: 'sent', id: command.id, problem: describeError(error) }),
      );
    }
  }

  async leave(): Promise<void> {
    this.#leaving.abort();
    await Promise.all(this.#groups.map((group) => group.leave()));
  }

  async #passOn(message: Received): Promise<void> {
    if (this.#room > 0) this.#room--;
    else await new Promise<void>((resolve) => this.#waitingForRoom.push(resolve));
    report({ type: 'received', ...message });
  }
}
