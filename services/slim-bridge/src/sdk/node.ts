import type { NodeSetup } from '../process-messages.ts';
import { slim } from './bindings.ts';
import { inTime } from './in-time.ts';
import { report } from './report.ts';
import { startService } from './start-sdk.ts';

/** A SLIM node: it routes for whoever connects, and holds no key. */
export class SlimNode {
  readonly #address: string;
  readonly #service = startService();

  constructor({ address }: NodeSetup) {
    this.#address = address;
  }

  async run(): Promise<void> {
    await inTime(this.#service.runServerAsync(slim.newInsecureServerConfig(this.#address)));
    report({ type: 'status' });
  }

  /** A node that just dies can accept a client's first reconnection and reset it. That client never tries again. */
  leave(): Promise<void> {
    return inTime(this.#service.shutdownAsync()).catch(() => {});
  }
}
