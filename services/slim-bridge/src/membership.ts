import { isDeepStrictEqual } from 'node:util';
import type { SlimSession } from '@parley/protocol';
import type { Logger } from '@parley/runtime';
import type { MemberSetup, Received, Sending } from './process-messages.ts';
import { Supervisor } from './supervise.ts';

const NOT_RUNNING = 'the SLIM process is starting again';

/** The bridge's place in its groups, held by a supervised process. */
export class Membership {
  readonly #process: Supervisor;
  readonly #sending = new Map<number, (problem?: string) => void>();
  readonly #sessions = new Map<string, SlimSession>();
  #setup: MemberSetup;
  #lastId = 0;

  /** A message takes up room in the buffer until `receive` resolves. It must not reject. */
  constructor(setup: MemberSetup, log: Logger, receive: (message: Received) => Promise<void>) {
    this.#setup = setup;
    this.#process = new Supervisor(() => this.#setup, log, {
      onReport: (report, reply) => {
        if (report.type === 'received') void receive(report).then(() => reply({ type: 'stored' }));
        if (report.type === 'sent') this.#sending.get(report.id)?.(report.problem);
        if (report.type === 'session') this.#sessions.set(report.session.group_id, report.session);
        if (report.type === 'left' && this.#sessions.get(report.group)?.state === 'leaving')
          this.#sessions.delete(report.group);
      },
      onExit: () => {
        this.#sessions.clear();
        for (const settle of this.#sending.values()) settle(NOT_RUNNING);
      },
    });
  }

  /** Why it is not connected and listening, while it is not. */
  get problem(): string | undefined {
    return this.#process.problem;
  }

  /** How each group stands, and any that is still being left. */
  get sessions(): SlimSession[] {
    const ids = this.#setup.groups.map(({ id }) => id);
    const leaving = [...this.#sessions.values()].filter(
      ({ group_id, state }) => state === 'leaving' && !ids.includes(group_id),
    );
    return [...ids.map((id) => this.sessionOf(id)), ...leaving];
  }

  sessionOf(group_id: string): SlimSession {
    const session = this.#sessions.get(group_id) ?? { group_id, state: 'joining', member_count: 0 };
    const { problem } = this;
    return !problem || problem === 'is starting' ? session : { ...session, state: 'error', error_message: problem };
  }

  /** Joins and leaves groups to match. Other keys to trust need a new process, because the SDK reads them once. */
  change(setup: MemberSetup): void {
    const before = this.#setup;
    this.#setup = setup;
    if (!isDeepStrictEqual(setup.groups, before.groups)) this.#process.tell({ type: 'groups', groups: setup.groups });
    if (!isDeepStrictEqual(setup.identity, before.identity))
      this.#process.tell({ type: 'stop', reason: 'its keys changed' });
  }

  /** Resolves with nothing once the recipient's SDK has the message, or else with why it may not have it. */
  send(message: Sending): Promise<string | undefined> {
    const id = ++this.#lastId;
    return new Promise<string | undefined>((settle) => {
      this.#sending.set(id, settle);
      if (!this.#process.tell({ type: 'send', id, ...message })) settle(NOT_RUNNING);
    }).finally(() => this.#sending.delete(id));
  }

  /** For a message whose recipient gives a receipt of its own. */
  post(group: string, body: string): void {
    this.#process.tell({ type: 'post', group, body });
  }

  /** Leaves every group. */
  leave(): Promise<void> {
    return this.#process.stop();
  }
}
