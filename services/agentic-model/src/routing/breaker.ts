import type { ModelSettings } from '../settings.ts';

/** Keeps requests away from an endpoint that keeps failing. After each cooldown, one request tries it again. */
export class Breaker {
  state: 'closed' | 'open' | 'half_open' = 'closed';

  readonly #settings: ModelSettings['circuit_breaker'];
  #failures = 0;
  #nextProbe = 0;

  constructor(settings: ModelSettings['circuit_breaker']) {
    this.#settings = settings;
  }

  get isWorthTrying(): boolean {
    return this.state === 'closed' || performance.now() >= this.#nextProbe;
  }

  /** A probe starts a cooldown of its own, so one that is cancelled and never reports cannot block the next. */
  begin(): void {
    if (this.state !== 'closed' && this.isWorthTrying) this.#coolDown('half_open');
  }

  succeed(): void {
    this.state = 'closed';
    this.#failures = 0;
  }

  fail(): void {
    if (++this.#failures >= this.#settings.failures) this.#coolDown('open');
  }

  #coolDown(state: 'open' | 'half_open'): void {
    this.state = state;
    this.#nextProbe = performance.now() + this.#settings.cooldown;
  }
}
