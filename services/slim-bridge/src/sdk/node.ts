import type { NodeSetup } from '../process-messages.ts';
import { serverConfig } from './credentials.ts';
import { inTime } from './in-time.ts';
import { report } from './report.ts';
import { startService } from './start-sdk.ts';

/** A SLIM node: it routes for whoever connects, and holds no key. */
export class SlimNode {
  readonly #setup: NodeSetup;
  readonly #service = startService();

  constructor(setup: NodeSetup) {
    this.#setup = setup;
  }

  async run(): Promise<void> {
    await inTime(this.#service.runServerAsync(serverConfig(this.#setup.address, this.#setup.tls)));
    report({ type: 'status' });
  }

  /** A node that just dies can accept a client's first reconnection and reset it. That client never tries again. */
  leave(): Promise<void> {
    return inTime(this.#service.shutdownAsync()).catch(() => {});
  }
}
