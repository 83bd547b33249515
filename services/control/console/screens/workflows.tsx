import type { UserResponse, WorkflowList } from '@parley/protocol';
import { api, dispatch } from '../api.ts';
import { Decide, type Waiting } from '../decide.tsx';
import { Graph, type GraphStep } from '../graph.tsx';
import { linkTo, onForm, useAction, useApi } from '../hooks.ts';
import { Data, Loaded, Problem, State, Table } from '../parts.tsx';
import { isRun, LoopTable, useLoops } from './loops.tsx';

type Workflow = WorkflowList['workflows'][number];

interface Run {
  steps: (GraphStep & { state: string; error?: string; approval?: Waiting })[];
  output?: unknown;
}

export function Workflows() {
  return (
    <>
      <Loaded from={useApi<Workflow[]>(dispatch`/workflows`)}>
        {(all) => all.map((each) => <OneWorkflow key={each.name} workflow={each} />)}
      </Loaded>
      <h2>Latest runs</h2>
      <Loaded from={useLoops()}>
        {(loops) => <LoopTable loops={loops.filter(isRun)} empty="No workflow has run lately." />}
      </Loaded>
    </>
  );
}

function OneWorkflow({ workflow: { name, description, input, problem, steps = [] } }: { workflow: Workflow }) {
  const { busy, error, run } = useAction();
  const blank = Object.fromEntries(Object.keys(input?.properties ?? {}).map((key) => [key, '']));
  async function start(written: string): Promise<void> {
    const given = await (async () => JSON.parse(written))().catch(() =>
      Promise.reject(new Error('The input must be JSON.')),
    );
    const {
      type,
      content,
      in_reply_to = '',
    } = await api<UserResponse>(dispatch`/workflows/${name}/runs`, { body: { input: given } });
    if (type === 'error' && !in_reply_to) throw new Error(content);
    location.hash = linkTo('loops', in_reply_to);
  }
  return (
    <article class="card">
      <h2>{name}</h2>
      {description && <p>{description}</p>}
      <Graph steps={steps} />
      {!problem && (
        <form class="row" onSubmit={onForm(({ input = '' }) => run(() => start(input)))}>
          <label>
            Input of {name}, as JSON
            <textarea name="input" rows={1} class="code" defaultValue={JSON.stringify(blank)} />
          </label>
          <button type="submit" class="primary" aria-disabled={busy}>
            Run
          </button>
        </form>
      )}
      <Problem error={problem ? new Error(problem) : error} />
    </article>
  );
}

export function RunSteps({ id, every }: { id: string; every?: number }) {
  return (
    <Loaded from={useApi<Run>(dispatch`/runs/${id}`, every)}>
      {({ steps, output }) => (
        <>
          <Graph steps={steps} />
          {steps.map(
            ({ approval }) => approval && <Decide key={approval.call_id} call={{ ...approval, loop_id: id }} />,
          )}
          {output !== undefined && (
            <>
              <h3>Output</h3>
              <Data value={output} />
            </>
          )}
          <Table
            rows={steps}
            keyOf={(step) => step.id}
            empty="It has no step to show."
            columns={{
              Step: (step) => step.id,
              Does: ({ does }) => does,
              State: ({ state, error }) => (
                <>
                  <State of={state} /> {error}
                </>
              ),
            }}
          />
        </>
      )}
    </Loaded>
  );
}
