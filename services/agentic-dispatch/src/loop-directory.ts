import {
  buckets,
  type CheckedDecision,
  COMPLETE_PREFIX,
  encodeId,
  isFinal,
  isRunId,
  LoopEntity,
  LoopSummary,
  PlanOutline,
  RunEntity,
  routeOf,
  subjects,
  wireToken,
} from '@parley/protocol';
import type { Bus, Store, Watch } from '@parley/runtime';
import { mayHaveCalls } from './actions/waiting-calls.ts';

/** Lists cover every unfinished loop and this many of the latest finished ones. Any loop can be read by its id. */
const LISTED_FINISHED = 20_000;

/** A queued loop does nothing, and the one ahead of it may wait for a person for days. */
const isWorking = (loop: LoopSummary) => !isFinal(loop.state) && loop.state !== 'pending' && !mayHaveCalls(loop);

type Follower = (id: string, now: LoopSummary | undefined, before: LoopSummary | undefined) => void;

/** Finds and lists loops, and workflows' runs as loops. It only reads: the records belong to their services. */
export class LoopDirectory {
  readonly #bus: Bus;
  readonly #loops: Store<LoopEntity>;
  readonly #runs: Store<RunEntity>;
  readonly #plans: Store<PlanOutline>;
  readonly #unfinished = new Map<string, LoopSummary>();
  readonly #working = new Set<string>();
  readonly #finished = new Map<string, LoopSummary>();
  readonly #followers = new Set<Follower>();
  #watches?: Watch[];

  constructor(bus: Bus) {
    this.#bus = bus;
    this.#loops = bus.store(buckets.loops, LoopEntity);
    this.#runs = bus.store(buckets.runs, RunEntity);
    this.#plans = bus.store(buckets.plans, PlanOutline);
  }

  /** A loop or a run that its service has stored. */
  stored(id: string): Promise<LoopEntity | undefined> {
    if (isRunId(id)) return this.#runs.get(id).then((run) => run && LoopEntity.parse(run));
    return id.startsWith(COMPLETE_PREFIX) ? Promise.resolve(undefined) : this.#loops.get(id);
  }

  async withPlan(runId: string): Promise<{ run?: RunEntity; plan?: PlanOutline }> {
    return isRunId(runId) ? { run: await this.#runs.get(runId), plan: await this.#plans.get(runId) } : {};
  }

  /** A stored loop, or one whose task is still waiting to be taken. */
  async find(id: string): Promise<LoopEntity | undefined> {
    if (!LoopEntity.shape.id.safeParse(id).success) return undefined;
    return (await this.stored(id)) ?? this.#accepted(id);
  }

  /** Newest first. `wanted` chooses the records to read, and `kept` can look at the whole of each. */
  async list(
    wanted: (loop: LoopSummary) => boolean,
    limit: number,
    kept = (_: LoopEntity) => true,
  ): Promise<LoopEntity[]> {
    await this.#catchUp();
    const summaries = [...this.#unfinished.values(), ...this.#finished.values()].filter(wanted);
    const loops: LoopEntity[] = [];
    for (const { id } of summaries.sort((a, b) => Date.parse(b.started_at) - Date.parse(a.started_at))) {
      if (loops.length === limit) break;
      const loop = await this.stored(id);
      if (!loop) this.#note(id, undefined);
      else if (wanted(loop) && kept(loop)) loops.push(loop);
    }
    return loops;
  }

  /** What is known of a loop without reading it, once loops are being followed. */
  summary(id: string): LoopSummary | undefined {
    return this.#unfinished.get(id) ?? this.#finished.get(id);
  }

  /** Reports every change from when it resolves until `signal` aborts. */
  async follow(signal: AbortSignal, follower: Follower): Promise<void> {
    await this.#catchUp();
    if (signal.aborted) return;
    this.#followers.add(follower);
    signal.addEventListener('abort', () => this.#followers.delete(follower));
  }

  /** The decision that a call's loop was sent and will act on. The loop's record may not show it yet. */
  async decisionOn(callId: string): Promise<CheckedDecision | undefined> {
    return (await this.#bus.last(subjects.agentDecision, wireToken(callId)))?.payload;
  }

  async countUnfinished(): Promise<number> {
    // A count that is behind is better than a scrape that fails.
    await this.#catchUp(1000).catch(() => {});
    return this.#unfinished.size;
  }

  /** The loops that are neither queued nor waiting for a person, as far as this replica has heard. */
  countWorking(): number {
    this.#startWatching();
    return this.#working.size;
  }

  /** Loops are followed only once something has asked about them. */
  #startWatching(): Watch[] {
    this.#watches ??= [buckets.loops, buckets.runs].map((bucket) =>
      this.#bus.watchSummaries(bucket, LoopSummary, (id, summary) => this.#note(id, summary)),
    );
    return this.#watches;
  }

  async #catchUp(patience?: number): Promise<void> {
    await Promise.all(this.#startWatching().map((watch) => watch.catchUp(patience)));
  }

  #note(id: string, summary: LoopSummary | undefined): void {
    for (const follower of this.#followers) follower(id, summary, this.summary(id));
    for (const index of [this.#unfinished, this.#finished, this.#working]) index.delete(id);
    if (!summary) return;
    if (isWorking(summary)) this.#working.add(id);
    if (isFinal(summary.state)) this.#noteFinished(id, summary);
    else this.#unfinished.set(id, summary);
  }

  /** The oldest are dropped many at a time, because finding them means listing all. */
  #noteFinished(id: string, summary: LoopSummary): void {
    this.#finished.set(id, summary);
    if (this.#finished.size <= 1.1 * LISTED_FINISHED) return;
    for (const oldest of [...this.#finished.keys()].slice(0, -LISTED_FINISHED)) this.#finished.delete(oldest);
  }

  async #accepted(id: string): Promise<LoopEntity | undefined> {
    const { payload: task, at = '' } = (await this.#bus.last(subjects.agentTask, encodeId(id))) ?? {};
    if (task?.loop_id !== id || !task.principal) return undefined;
    const { task_id, principal, role, model = 'default', continues, workflow_slug } = task;
    const counts = { iterations: 0, max_iterations: 0, tokens_in: 0, tokens_out: 0 };
    return {
      id,
      task_id,
      state: 'pending',
      principal,
      role,
      model,
      continues,
      workflow_slug,
      started_at: at,
      ...routeOf(task),
      ...counts,
      steps: [],
    };
  }
}
