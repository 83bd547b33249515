import type { LoopEntity } from '@parley/protocol';
import { useEffect, useState } from 'preact/hooks';
import { ApiError, dispatch, events } from './api.ts';
import type { Loading } from './hooks.ts';

export type Loop = Omit<LoopEntity, 'id' | 'started_at'> & { loop_id: string; created_at: string };

const MOST_SHOWN = 200;
const REDRAW_MS = 250;
const RECONNECT_MS = 3000;

/** The newest loops that the user may see, as they change. */
export function useLoops(): Loading<Loop[]> {
  const [got, setGot] = useState<{ data?: Loop[]; error?: Error }>({});
  const [reloads, setReloads] = useState(0);
  const reload = () => setReloads((before) => before + 1);
  useEffect(() => {
    const leaving = new AbortController();
    const loops = new Map<string, Loop>();
    let isSynced = false;
    let isChanged = false;
    let reconnect: ReturnType<typeof setTimeout>;
    // A busy mesh changes far more often than a page can be read.
    const redraw = setInterval(() => {
      if (!isSynced || !isChanged) return;
      isChanged = false;
      const newest = [...loops.values()].sort((a, b) => b.created_at.localeCompare(a.created_at));
      for (const { loop_id } of newest.splice(MOST_SHOWN)) loops.delete(loop_id);
      setGot({ data: newest });
    }, REDRAW_MS);

    async function follow(): Promise<void> {
      const activity = events<{ loop_id: string; data?: Loop }>(dispatch`/activity`, leaving);
      for await (const [name, { loop_id, data }] of activity) {
        isSynced ||= name === 'sync_complete';
        isChanged ||= name !== 'delta';
        if (name === 'activity' && data) loops.set(loop_id, data);
        else if (name === 'activity') loops.delete(loop_id);
      }
      throw new ApiError('unavailable', 'The connection was lost. Connecting again…');
    }
    follow().catch((error) => {
      if (leaving.signal.aborted) return;
      isSynced = false;
      setGot({ error });
      if (!(error instanceof ApiError) || error.code === 'unavailable') reconnect = setTimeout(reload, RECONNECT_MS);
    });
    return () => {
      leaving.abort();
      clearInterval(redraw);
      clearTimeout(reconnect);
    };
  }, [reloads]);
  return { ...got, reload };
}
