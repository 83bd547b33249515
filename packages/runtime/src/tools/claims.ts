import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { buckets, deriveId, type Outgoing, type ToolCall, toolRunningSubject } from '@parley/protocol';
import { z } from 'zod';
import type { Bus } from '../bus/bus.ts';
import type { Store } from '../bus/store.ts';
import { type Outcome, outcomeUnknown, resultOf } from './outcome.ts';

const BEAT_MS = 400;
const SILENCE_MS = 2000;

/** How long a claim or a result is tried for while NATS is away. */
const PATIENCE_MS = 60_000;

const Claim = z.object({ tool: z.string(), call_id: z.string(), holder: z.string() });

/** A call that asked for approval comes again with `approved_by`, and has not run yet. */
const keyOf = (call: ToolCall) => deriveId('run', call.name, call.loop_id, call.id, call.approved_by);

/** Runs a call at most once, across replicas and crashes: whoever stores its claim first is the only one to run it. */
export class Claims {
  readonly #bus: Bus;
  readonly #claims: Store<z.infer<typeof Claim>>;

  constructor(bus: Bus) {
    this.#bus = bus;
    this.#claims = bus.store(buckets.toolRuns, Claim);
  }

  async isClaimed(call: ToolCall): Promise<boolean> {
    return (await this.#claims.get(keyOf(call))) !== undefined;
  }

  /** Claims the call, runs it and stores its result. Returns false if someone else has the claim. */
  async runOnce(call: ToolCall, cutOff: AbortSignal, run: () => Promise<Outcome>): Promise<boolean> {
    const key = keyOf(call);
    const holder = randomUUID();
    const claim = { tool: call.name, call_id: call.id, holder };
    const beat = setInterval(() => this.#bus.broadcast(toolRunningSubject(key), { holder }), BEAT_MS);
    try {
      // A redelivery could only say that the outcome is unknown, so both writes are tried again from here.
      const { state } = await persist(cutOff, () => this.#claims.create(key, claim));
      if (state.holder !== holder) return false;
      const result = resultOf(call, await run());
      await persist(cutOff, (repeat) => this.#bus.publish({ ...result, repeat }));
      return true;
    } finally {
      clearInterval(beat);
    }
  }

  /**
   * The result of a call that someone else claimed, to be stored only if theirs is not. A NATS server that restarts
   * delivers again what a living replica is still running, so this first waits for the holder to fall silent.
   */
  async afterHolder(call: ToolCall, cutOff: AbortSignal): Promise<Outgoing> {
    let heard = true;
    const stopListening = this.#bus.listen(toolRunningSubject(keyOf(call)), () => {
      heard = true;
    });
    try {
      while (heard) {
        heard = false;
        await sleep(SILENCE_MS, undefined, { signal: cutOff });
      }
    } finally {
      stopListening();
    }
    const outcome = outcomeUnknown('unknown', 'the process that ran the tool stopped during the call');
    return { ...resultOf(call, outcome), repeat: true };
  }
}

async function persist<T>(cutOff: AbortSignal, write: (repeat: boolean) => Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (let repeat = false; ; repeat = true) {
    try {
      return await write(repeat);
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(250, undefined, { signal: cutOff });
    }
  }
}
