import { type Bucket, isFinal, LoopEntity, LoopSummary } from '@parley/protocol';
import type { Bus } from '@parley/runtime';

const AT_ONCE = 64;

export interface Work {
  unfinished: number;
  by_state: Record<string, number>;
  /** When the oldest unfinished one started. */
  oldest?: string;
  waiting_approvals: number;
}

/** Counts the unfinished loops or runs in a bucket, and the approvals that they wait for. */
export async function countWork(bus: Bus, bucket: Bucket): Promise<Work> {
  const open = new Map<string, Pick<LoopSummary, 'state' | 'started_at'>>();
  await bus
    .watchSummaries(bucket, LoopSummary.pick({ state: true, started_at: true }), (id, summary) => {
      if (summary && !isFinal(summary.state)) open.set(id, summary);
      else open.delete(id);
    })
    .catchUp();
  const ids = [...open.keys()];
  const summaries = [...open.values()];

  // A run can wait in one step while it works in another, so the state does not tell.
  const records = bus.store(bucket, LoopEntity.pick({ pending_approvals: true }));
  let waiting_approvals = 0;
  while (ids.length) {
    for (const record of await Promise.all(ids.splice(0, AT_ONCE).map((id) => records.get(id))))
      waiting_approvals += record?.pending_approvals?.length ?? 0;
  }

  const by_state: Work['by_state'] = {};
  for (const { state } of summaries) by_state[state] = (by_state[state] ?? 0) + 1;
  const [oldest] = summaries.map(({ started_at }) => started_at).sort();
  return { unfinished: summaries.length, by_state, oldest, waiting_approvals };
}
