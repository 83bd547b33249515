import type { OrgKeys } from '@parley/identity';
import { reasonOf } from '@parley/protocol';
import { LedgerFull, type Logger } from '@parley/runtime';
import { AuditLog } from './log/audit-log.ts';
import { BrokenLog } from './log/broken-log.ts';
import { checkpoint } from './log/checkpoint.ts';
import { recordBatch } from './record-batch.ts';
import type { Trail } from './trail.ts';

/** How long messages gather before they are recorded, and so the time between flushed writes. */
const LINGER_MS = 1000;

/** A broken log is checked again this often, and that reads all of it. */
const RECHECK_MS = 30_000;

/** A passing failure holds readiness back only after this many rounds in a row. */
const TOLERATED_FAILURES = 5;

interface SinkSetup {
  trail: Trail;
  keys(): OrgKeys;
  logger: Logger;
  checkpointInterval: number;
}

/** Records and signs, one round at a time. All that it holds can be read from the log again. */
export class Sink {
  /** Why records are not being added or signed, while that is so. */
  problem: string | undefined;
  /** Settles after the first round, which checks the whole log. */
  readonly started: Promise<unknown>;

  readonly #setup: SinkSetup;
  readonly #running: Promise<void>;
  #log?: AuditLog;
  #checkpointAt: number;
  #failures = 0;
  #flush = false;
  #stopping = false;
  #wake?: () => void;

  constructor(setup: SinkSetup) {
    this.#setup = setup;
    this.#checkpointAt = Date.now() + setup.checkpointInterval;
    const first = this.#round();
    this.started = first;
    this.#running = first.then((pause) => this.#run(pause));
  }

  get size(): number {
    return this.#log?.tree.size ?? 0;
  }

  /** Whether the log covers a source stream up to this message. */
  hasRecorded(stream: string, seq: number): boolean {
    return (this.#log?.cursors[stream]?.seq ?? 0) >= seq;
  }

  /** Starts the next round now. */
  flush(): void {
    this.#flush = true;
    this.#wake?.();
  }

  /** Records what is left, and signs it. */
  stop(): Promise<void> {
    this.#stopping = true;
    this.flush();
    return this.#running;
  }

  async #run(firstPause: number): Promise<void> {
    let pause = firstPause;
    while (true) {
      if (pause && !this.#flush) await this.#rest(pause);
      // Only a round that began after `stop` has seen all that was stored before it.
      const isLast = this.#stopping;
      pause = await this.#round();
      if (isLast && pause) return;
    }
  }

  /** Waits, but not past a call of `flush`. */
  #rest(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, milliseconds);
      this.#wake = () => resolve(clearTimeout(timer));
    });
  }

  /** Returns how long to pause. It never throws. */
  async #round(): Promise<number> {
    const { trail, keys, logger, checkpointInterval } = this.#setup;
    const isDue = this.#stopping || Date.now() >= this.#checkpointAt;
    const flush = this.#flush || isDue;
    this.#flush = false;
    const record = async () => recordBatch(trail, await this.#readLog(), logger, flush);
    try {
      let more: boolean;
      try {
        more = await record();
      } finally {
        // What has been recorded is signed even while no more can be.
        if (isDue && this.#log) {
          await checkpoint(trail, keys(), () => this.#readLog());
          this.#checkpointAt = Date.now() + checkpointInterval;
        }
      }
      // The checkpoint is a message in a source. With the cursor before it, its expiry would look like a loss.
      if (isDue) more = await record();
      this.#flush ||= flush && more;
      this.problem = undefined;
      this.#failures = 0;
      return more ? 0 : Math.max(1, Math.min(LINGER_MS, this.#checkpointAt - Date.now()));
    } catch (error) {
      this.#report(error);
      return error instanceof BrokenLog ? RECHECK_MS : LINGER_MS;
    }
  }

  /** Takes in what other replicas have added, or the whole log if the stream is not the one that was read. */
  async #readLog(): Promise<AuditLog> {
    const { blocks, contents } = this.#setup.trail;
    try {
      const known = this.#log;
      const end = await blocks.end();
      if (known?.leadsTo(end)) {
        await known.readTo(end);
        return known;
      }
      this.#log = undefined;
      const log = await AuditLog.of(this.#setup.trail);
      await Promise.all([blocks.open(), contents.open()]);
      await log.readTo(await blocks.end());
      this.#log = log;
      return log;
    } catch (error) {
      if (error instanceof BrokenLog) this.#log = undefined;
      throw error;
    }
  }

  #report(error: unknown): void {
    const remedy = error instanceof LedgerFull ? '. Raise audit_sink.max_log_mb, or free disk space' : '';
    const reason = reasonOf(error) + remedy;
    const isLasting = error instanceof BrokenLog || error instanceof LedgerFull;
    if (++this.#failures < TOLERATED_FAILURES && !isLasting && !this.#stopping) return;
    const problem = `audit-sink is held up: ${reason}`;
    if (problem !== this.problem) this.#setup.logger.error({ reason }, 'the audit log is held up');
    this.problem = problem;
  }
}
