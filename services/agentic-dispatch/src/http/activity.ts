import { once } from 'node:events';
import { type EventStream, streamEvents } from '@parley/access';
import { isFinal, type LoopEntity, loopIdOf, ParleyError, StreamChunk } from '@parley/protocol';
import { loopInfo } from '../actions/see-loops.ts';
import type { Acting } from '../exchange.ts';
import { type ApiContext, listenerOf } from './api.ts';

const REPLAYED_UNFINISHED = 500;
const REPLAYED_FINISHED = 100;
/** A reader that is this many loops behind is cut off. */
const MAX_BEHIND = 10_000;
const READ_AT_ONCE = 16;

type Activity = 'loop_created' | 'loop_updated' | 'loop_completed' | 'loop_deleted';

/** Streams the loops that the caller may see: how they stand now, then each change and the text being written. */
export function getActivity(c: ApiContext): Response {
  const { acting } = c.var;
  acting.caller.require('view', 'view_any');
  return streamEvents(c, listenerOf(c), async (stream) => {
    stream.send('connected', { message: 'Watching for activity', client_id: crypto.randomUUID() });
    const changes = await collectChanges(acting, stream);
    await replay(acting, stream);
    if (stream.ended.aborted) return;
    stream.ended.addEventListener('abort', forwardDeltas(acting, stream));
    stream.send('sync_complete', { message: 'Existing loops have been sent' });

    while (!stream.ended.aborted) {
      const batch = await changes.take();
      const loops = await Promise.all(batch.map(([id]) => acting.loops.stored(id)));
      for (const [index, [id, types]] of batch.entries()) {
        // The id may have passed to another user's loop since the change.
        const loop = loops[index] && acting.caller.maySee(loops[index]) ? loops[index] : undefined;
        for (const type of types) await report(stream, type, id, loop);
      }
    }
  });
}

async function report(stream: EventStream, type: Activity, loop_id: string, loop?: LoopEntity): Promise<void> {
  if (!loop && type !== 'loop_deleted') return;
  const data = loop && type !== 'loop_deleted' ? loopInfo(loop) : undefined;
  stream.send('activity', { type, loop_id, timestamp: new Date(), data });
  await stream.drained();
}

async function replay({ loops, caller }: Acting, stream: EventStream): Promise<void> {
  const running = await loops.list((loop) => !isFinal(loop.state) && caller.maySee(loop), REPLAYED_UNFINISHED);
  const finished = await loops.list((loop) => isFinal(loop.state) && caller.maySee(loop), REPLAYED_FINISHED);
  for (const loop of running.reverse()) await report(stream, 'loop_updated', loop.id, loop);
  for (const loop of finished.reverse()) await report(stream, 'loop_completed', loop.id, loop);
}

/** Holds only ids, so that many changes to one loop cost one read and a slow reader little memory. */
async function collectChanges({ loops, caller }: Acting, stream: EventStream) {
  const changed = new Map<string, Set<Activity>>();
  const bell = new EventTarget();
  const ring = () => bell.dispatchEvent(new Event('ring'));
  stream.ended.addEventListener('abort', ring);

  await loops.follow(stream.ended, (id, now, before) => {
    const summary = now ?? before;
    if (!summary || !caller.maySee(summary)) return;
    const types = changed.get(id) ?? new Set();
    if (now) types.add(before ? 'loop_updated' : 'loop_created');
    else types.add('loop_deleted');
    if (now && isFinal(now.state)) types.add('loop_completed');
    changed.set(id, types);
    if (changed.size > MAX_BEHIND)
      stream.fail(new ParleyError('unavailable', 'You fell too far behind. Connect again.'));
    ring();
  });

  return {
    async take(): Promise<[string, Set<Activity>][]> {
      if (!changed.size) await once(bell, 'ring');
      const batch = [];
      for (const entry of changed) {
        changed.delete(entry[0]);
        if (batch.push(entry) === READ_AT_ONCE) break;
      }
      return batch;
    },
  };
}

/** Returns the function that stops it. The model's reasoning is left out, as it is for channels. */
function forwardDeltas({ bus, loops, caller }: Acting, stream: EventStream): () => void {
  return bus.listen('agent.stream.>', (body) => {
    const { reasoning_delta, ...chunk } = StreamChunk.parse(body);
    const loop = loops.summary(loopIdOf(chunk.request_id) ?? '');
    const saysSomething = chunk.content_delta || chunk.reset || chunk.done;
    if (loop && caller.maySee(loop) && saysSomething) stream.send('delta', { loop_id: loop.id, ...chunk });
  });
}
