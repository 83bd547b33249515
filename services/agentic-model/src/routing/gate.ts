import type { Endpoint } from '@parley/runtime';

/** Enough to keep an endpoint busy. The rest wait in the stream, where another replica can take them. */
const MIN_QUEUE = 64;

/** The server sends what was handed back before anything new, so a backlog that returned all at once would starve it. */
const RETURN_SPACING_MS = 5;

/** Lets calls through to one endpoint in order: no more at once than it allows, and evenly spaced. */
export class Gate {
  readonly #width: number;
  readonly #spacing: number;
  readonly #queueLength: number;
  readonly #waiting = new Set<() => void>();
  #inside = 0;
  #nextAt = 0;
  #lastReturn = 0;
  #timer?: NodeJS.Timeout;

  constructor({ max_concurrent, requests_per_minute }: Pick<Endpoint, 'max_concurrent' | 'requests_per_minute'>) {
    this.#width = max_concurrent ?? Number.POSITIVE_INFINITY;
    this.#spacing = requests_per_minute ? 60_000 / requests_per_minute : 0;
    this.#queueLength = Math.max(MIN_QUEUE, max_concurrent ?? 0);
  }

  get isFull(): boolean {
    return this.#waiting.size >= this.#queueLength;
  }

  tryEnter(): boolean {
    return this.#waiting.size === 0 && this.#pass();
  }

  enter(signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#waiting.add(resolve);
      signal.addEventListener('abort', () => this.#waiting.delete(resolve) && reject(signal.reason));
      this.#admit();
    });
  }

  leave(): void {
    this.#inside--;
    this.#admit();
  }

  /** When a request that found no room should come back, in whole milliseconds. The older it is, the later. */
  bookReturn(age: number): number {
    const now = performance.now();
    this.#lastReturn = Math.max(this.#lastReturn, now) + RETURN_SPACING_MS;
    const backoff = Math.min(4000, 200 + Math.max(0, age) / 4);
    return Math.ceil(this.#lastReturn - now + backoff * (0.5 + Math.random()));
  }

  #pass(): boolean {
    if (this.#inside >= this.#width) return false;
    if (this.#spacing) {
      const now = performance.now();
      if (now < this.#nextAt) return false;
      this.#nextAt = now + this.#spacing;
    }
    this.#inside++;
    return true;
  }

  #admit(): void {
    for (const admit of this.#waiting) {
      if (!this.#pass()) break;
      this.#waiting.delete(admit);
      admit();
    }
    if (this.#waiting.size === 0 || this.#inside >= this.#width) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#admit(), Math.max(1, this.#nextAt - performance.now())).unref();
  }
}
