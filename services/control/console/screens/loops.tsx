import type { LoopEntity, Trajectory } from '@parley/protocol';
import { useEffect, useState } from 'preact/hooks';
import { ApiError, api, dispatch, events } from '../api.ts';
import { type Loading, linkTo, useAction, useApi } from '../hooks.ts';
import { Data, Empty, Facts, Loaded, Problem, State, Table, Time } from '../parts.tsx';
import { RunSteps } from './workflows.tsx';

export type Loop = Omit<LoopEntity, 'id' | 'started_at'> & { loop_id: string; created_at: string };

const [MOST_SHOWN, REDRAW_MS, RECONNECT_MS] = [200, 250, 3000];

const STEP_NAMES = { model_call: 'Model', tool_call: 'Tool', context_compaction: 'Summary by' };

export const isRun = ({ loop_id, role }: Loop) => role === 'workflow' && loop_id.startsWith('run-');
const isOver = ({ state }: Loop) => ['complete', 'failed', 'cancelled'].includes(state);
const costOf = (cost?: number) => cost?.toLocaleString(undefined, { maximumSignificantDigits: 3 });

/** The newest loops that the user may see, as they change. */
export function useLoops(): Loading<Loop[]> {
  const [[got, setGot], [turn, setTurn]] = [useState<{ data?: Loop[]; error?: Error }>({}), useState(0)];
  const reload = () => setTurn((before) => before + 1);
  useEffect(() => {
    const [left, loops] = [new AbortController(), new Map<string, Loop>()];
    let [isSynced, isChanged, again] = [false, false, 0 as unknown as ReturnType<typeof setTimeout>];
    // A busy mesh changes far more often than a page can be read.
    const redraw = setInterval(() => {
      if (!isSynced || !isChanged) return;
      isChanged = false;
      const newest = [...loops.values()].sort((a, b) => b.created_at.localeCompare(a.created_at));
      for (const { loop_id } of newest.splice(MOST_SHOWN)) loops.delete(loop_id);
      setGot({ data: newest });
    }, REDRAW_MS);

    async function follow(): Promise<void> {
      for await (const [name, { loop_id, data }] of events<{ loop_id: string; data?: Loop }>(
        dispatch`/activity`,
        left,
      )) {
        isSynced ||= name === 'sync_complete';
        isChanged ||= name !== 'delta';
        if (name === 'activity' && data) loops.set(loop_id, data);
        else if (name === 'activity') loops.delete(loop_id);
      }
      throw new ApiError('unavailable', 'The connection was lost. Connecting again…');
    }
    follow().catch((error) => {
      if (left.signal.aborted) return;
      isSynced = false;
      setGot({ error });
      if (!(error instanceof ApiError) || error.code === 'unavailable') again = setTimeout(reload, RECONNECT_MS);
    });
    return () => {
      left.abort();
      clearInterval(redraw);
      clearTimeout(again);
    };
  }, [turn]);
  return { ...got, reload };
}

export function LoopTable({ loops, empty }: { loops: Loop[]; empty: string }) {
  return (
    <Table
      rows={loops}
      keyOf={({ loop_id }) => loop_id}
      empty={empty}
      columns={{
        Work: (loop) => (
          <a href={linkTo('loops', loop.loop_id)}>
            {isRun(loop) ? `Workflow ${loop.workflow_slug}` : `Agent ${loop.role}`}
          </a>
        ),
        State: ({ state }) => <State of={state} />,
        For: ({ principal }) => <bdi>{principal.id}</bdi>,
        Started: ({ created_at }) => <Time at={created_at} />,
        ...(!loops.every(isRun) && {
          Tokens: ({ tokens_in, tokens_out }: Loop) => (tokens_in + tokens_out).toLocaleString(),
          Cost: ({ cost }: Loop) => costOf(cost) ?? '–',
        }),
      }}
    />
  );
}

export const Loops = ({ id }: { id?: string }) => (id ? <OneLoop key={id} id={id} /> : <AllLoops />);

const AllLoops = () => (
  <Loaded from={useLoops()}>
    {(loops) => <LoopTable loops={loops} empty="No loop has run yet. Say something in Chat." />}
  </Loaded>
);

function OneLoop({ id }: { id: string }) {
  const [[isDone, setDone], { busy, error, run }] = [useState(false), useAction()];
  const every = isDone ? undefined : 1000;
  const loading = useApi<Loop>(dispatch`/loops/${id}`, every);
  useEffect(() => setDone(Boolean(loading.data && isOver(loading.data))), [loading.data]);
  const signal = (type: string, words: string) => (
    <button
      type="button"
      aria-disabled={busy}
      onClick={() => run(() => api(dispatch`/loops/${id}/signal`, { body: { type } }))}
    >
      {words}
    </button>
  );
  return (
    <Loaded from={loading}>
      {(loop) => (
        <>
          <h2>
            {isRun(loop) ? `Workflow ${loop.workflow_slug}` : `Agent ${loop.role}`} <State of={loop.state} />
          </h2>
          <Facts
            of={{
              For: <bdi>{loop.principal.id}</bdi>,
              Started: <Time at={loop.created_at} />,
              Model: loop.model,
              Tokens: !isRun(loop) && `${loop.tokens_in} in, ${loop.tokens_out} out`,
              Cost: costOf(loop.cost),
              Classification: loop.classification,
              'Part of': loop.parent_loop_id && (
                <a href={linkTo('loops', loop.parent_loop_id)}>{loop.parent_loop_id}</a>
              ),
              Id: <code>{id}</code>,
            }}
          />
          {!isOver(loop) && (
            <div class="row">
              {loop.state === 'paused' ? signal('resume', 'Resume') : signal('pause', 'Pause')}
              {signal('cancel', 'Cancel')}
            </div>
          )}
          <Problem error={error ?? (loop.error ? new Error(loop.error) : undefined)} />
          {isRun(loop) ? <RunSteps id={id} every={every} /> : <Steps id={id} every={every} />}
        </>
      )}
    </Loaded>
  );
}

function Steps({ id, every }: { id: string; every?: number }) {
  return (
    <Loaded from={useApi<Trajectory>(dispatch`/loops/${id}/trajectory`, every)}>
      {({ steps }) =>
        steps.length ? (
          steps.map((step) => (
            <article key={step.call_id ?? step.request_id} class={`card ${step.error ? 'bad' : ''}`}>
              <h3>
                {STEP_NAMES[step.step_type]} <bdi>{step.tool_name ?? step.model}</bdi>
              </h3>
              <Facts
                of={{
                  Took: `${step.duration} ms`,
                  Tokens: step.tokens_in && `${step.tokens_in} in, ${step.tokens_out} out`,
                  Cost: costOf(step.cost),
                  'Approved by': step.approved_by,
                  Calls: step.tool_calls?.map(({ name }) => name).join(', '),
                }}
              />
              {Object.entries({
                Asked: step.prompt,
                Arguments: step.tool_arguments,
                Answer: step.response,
                Result: step.tool_result,
                Error: step.error,
              }).map(
                ([name, value]) =>
                  value && (
                    <div key={name}>
                      <h4>{name}</h4>
                      <Data value={value} />
                    </div>
                  ),
              )}
            </article>
          ))
        ) : (
          <Empty>It has taken no step yet.</Empty>
        )
      }
    </Loaded>
  );
}
