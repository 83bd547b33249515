import { setTimeout as sleep } from 'node:timers/promises';

export class Overdue extends Error {
  override readonly name = 'Overdue';
}

/** Interrupts whatever a request is waiting for, when that wait's deadline passes or one of the signals aborts. */
export class Cutoff {
  readonly #signals: AbortSignal[];
  #current?: AbortController;
  readonly #interrupt = () => this.#current?.abort();

  constructor(signals: AbortSignal[]) {
    this.#signals = signals;
    for (const signal of signals) signal.addEventListener('abort', this.#interrupt);
  }

  get isCut(): boolean {
    return this.#signals.some(({ aborted }) => aborted);
  }

  /** Runs one wait at a time. It throws `Overdue` if the deadline ended it. */
  async until<T>(deadline: number, wait: (controller: AbortController) => Promise<T>): Promise<T> {
    const controller = this.#next();
    let isOverdue = false;
    const timer = setTimeout(
      () => {
        isOverdue = true;
        controller.abort();
      },
      Math.max(1, deadline - Date.now()),
    );
    try {
      return await wait(controller);
    } catch (error) {
      throw isOverdue ? new Overdue() : error;
    } finally {
      clearTimeout(timer);
    }
  }

  pause(milliseconds: number): Promise<void> {
    return sleep(milliseconds, undefined, { signal: this.#next().signal });
  }

  release(): void {
    for (const signal of this.#signals) signal.removeEventListener('abort', this.#interrupt);
  }

  #next(): AbortController {
    for (const signal of this.#signals) signal.throwIfAborted();
    this.#current = new AbortController();
    return this.#current;
  }
}
