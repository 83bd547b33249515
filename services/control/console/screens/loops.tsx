import type { Trajectory, TrajectoryStep } from '@parley/protocol';
import { useEffect, useState } from 'preact/hooks';
import { api, dispatch } from '../api.ts';
import { linkTo, useAction, useApi } from '../hooks.ts';
import { costOf, isRun, LoopTable, titleOf } from '../loop-table.tsx';
import { Data, Empty, Facts, Loaded, Problem, State, Time } from '../parts.tsx';
import { type Loop, useLoops } from '../use-loops.ts';
import { RunSteps } from './run-steps.tsx';

const STEP_NAMES = { model_call: 'Model', tool_call: 'Tool', context_compaction: 'Summary by' };

const isOver = ({ state }: Loop) => ['complete', 'failed', 'cancelled'].includes(state);

export const Loops = ({ id }: { id?: string }) => (id ? <OneLoop key={id} id={id} /> : <AllLoops />);

const AllLoops = () => (
  <Loaded from={useLoops()}>
    {(loops) => <LoopTable loops={loops} empty="No loop has run yet. Say something in Chat." />}
  </Loaded>
);

function OneLoop({ id }: { id: string }) {
  const [isDone, setDone] = useState(false);
  const { busy, error, run } = useAction();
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
            {titleOf(loop)} <State of={loop.state} />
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
          steps.map((step) => <Step key={step.call_id ?? step.request_id} step={step} />)
        ) : (
          <Empty>It has taken no step yet.</Empty>
        )
      }
    </Loaded>
  );
}

function Step({ step }: { step: TrajectoryStep }) {
  const texts = Object.entries({
    Asked: step.prompt,
    Arguments: step.tool_arguments,
    Answer: step.response,
    Result: step.tool_result,
    Error: step.error,
  }).filter(([, value]) => value);
  return (
    <article class={`card ${step.error ? 'bad' : ''}`}>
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
      {texts.map(([name, value]) => (
        <div key={name}>
          <h4>{name}</h4>
          <Data value={value} />
        </div>
      ))}
    </article>
  );
}
