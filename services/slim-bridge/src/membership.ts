import type { Logger } from '@parley/runtime';
import type { MemberSetup, Received, Sending } from './process-messages.ts';
import { Supervisor } from './supervise.ts';

const NOT_RUNNING = 'the SLIM process is starting again';

/** The bridge's place in its groups, held by a supervised process. */
export class Membership {
  readonly #process: Supervisor;
  readonly #sending = new Map<number, (problem?: string) => void>();
  #lastId = 0;

  /** A message takes up room in the buffer until `receive` resolves. It must not reject. */
  constructor(setup: MemberSetup, log: Logger, receive: (message: Received) => Promise<void>) {
    this.#process = new Supervisor(setup, log, {
      onReport: (report, reply) => {
        if (report.type === 'received') void receive(report).then(() => reply({ type: 'stored' }));
        if (report.type === 'sent') this.#sending.get(report.id)?.(report.problem);
      },
      onExit: () => {
        for (const settle of this.#sending.values()) settle(NOT_RUNNING);
      },
    });
  }

  /** Why it is not connected and listening, while it is not. */
  get problem(): string | undefined {
    return this.#process.problem;
  }

  /** Resolves with nothing once the recipient's SDK has the message, or else with why it may not have it. */
  send(message: Sending): Promise<string | undefined> {
    const id = ++this.#lastId;
    return new Promise<string | undefined>((settle) => {
      this.#sending.set(id, settle);
      if (!this.#process.tell({ type: 'send', id, ...message })) settle(NOT_RUNNING);
    }).finally(() => this.#sending.delete(id));
  }

  /** Leaves every group. */
  leave(): Promise<void> {
    return this.#process.stop();
  }
}
