import { setTimeout as sleep } from 'node:timers/promises';
import type { MemberSetup } from '../process-messages.ts';
import { type AppLike, type SessionLike, slim } from './bindings.ts';
import { clientConfig, identityFor } from './credentials.ts';
import { inTime } from './in-time.ts';
import { describeError, log, report } from './report.ts';
import { startService, toName } from './start-sdk.ts';

const MAX_TIMER_MS = 2 ** 31 - 1;

/** One named app, and its connection to the node. */
export class Connection {
  readonly app: AppLike;
  isUp = false;

  readonly #setup: MemberSetup;
  readonly #service = startService();
  readonly #unreachable: string;
  #id = 0n;

  constructor(setup: MemberSetup) {
    this.#setup = setup;
    this.#unreachable = `cannot reach the SLIM node at ${setup.endpoint}`;
    const [provider, verifier] = identityFor(setup.name, setup.identity);
    // The asynchronous form panics.
    this.app = this.#service.createApp(toName(setup.name), provider, verifier);
  }

  async open(): Promise<void> {
    const { endpoint, tls, tokenFile, retryInterval, maxAttempts } = this.#setup;
    report({ type: 'status', problem: this.#unreachable });
    const address = new URL(endpoint).origin + endpoint.replace(/^[^/]*\/\/[^/?]*/, '');
    const config = {
      ...clientConfig(address, tls, tokenFile),
      // The SDK never stops trying. The attempts are counted here, where running out can be acted on.
      backoff: new slim.BackoffConfig.FixedInterval({ config: { interval: retryInterval, maxAttempts: 2n ** 31n } }),
    };
    const patience = Math.min(Math.max(retryInterval * maxAttempts, 2000), MAX_TIMER_MS);
    this.#id = await inTime(this.#service.connectAsync(config), patience).catch((error) => {
      throw new Error(`${this.#unreachable}: ${describeError(error)}`);
    });
    await this.check();
  }

  /** Throws once the node has been out of reach for too long: the SDK can give up on it without saying so. */
  async watch(): Promise<never> {
    const { retryInterval, maxAttempts } = this.#setup;
    let failures = 0;
    while (failures <= maxAttempts) {
      await sleep(retryInterval);
      failures = (await this.check()) ? 0 : failures + 1;
    }
    throw new Error(this.#unreachable);
  }

  /** Whether the node is there now. The SDK has no such query, but the node confirms each subscription. */
  async check(): Promise<boolean> {
    const isUp = await inTime(this.app.subscribeAsync(toName(this.#setup.name), this.#id)).then(
      () => true,
      () => false,
    );
    if (isUp === this.isUp) return isUp;
    this.isUp = isUp;
    report({ type: 'status', problem: isUp ? undefined : this.#unreachable });
    if (isUp) log('info', {}, 'connected to the SLIM node');
    else log('warn', {}, 'lost the connection to the SLIM node; reconnecting');
    return isUp;
  }

  routeTo(name: string): Promise<void> {
    return inTime(this.app.setRouteAsync(toName(name), this.#id));
  }

  /** Leaves a session, or ends it for everyone if it is ours. One that has ended already is no error. */
  async close(session: SessionLike): Promise<void> {
    await inTime(this.app.deleteSessionAndWaitAsync(session)).catch((error) => {
      log('debug', { reason: describeError(error) }, 'a session did not close cleanly');
    });
  }
}
