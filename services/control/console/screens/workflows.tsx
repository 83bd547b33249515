import type { UserResponse, WorkflowList } from '@parley/protocol';
import { api, dispatch } from '../api.ts';
import { Graph } from '../graph.tsx';
import { linkTo, onForm, useAction, useApi } from '../hooks.ts';
import { isRun, LoopTable } from '../loop-table.tsx';
import { Loaded, Problem } from '../parts.tsx';
import { useLoops } from '../use-loops.ts';

type Workflow = WorkflowList['workflows'][number];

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
    const body = { input: readInput(written) };
    const { type, content, in_reply_to = '' } = await api<UserResponse>(dispatch`/workflows/${name}/runs`, { body });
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

function readInput(written: string): unknown {
  try {
    return JSON.parse(written);
  } catch {
    throw new Error('The input must be JSON.');
  }
}
