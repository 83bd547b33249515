import { dispatch } from '../api.ts';
import { Decide, type Waiting } from '../decide.tsx';
import { Graph, type GraphStep } from '../graph.tsx';
import { useApi } from '../hooks.ts';
import { Data, Loaded, State, Table } from '../parts.tsx';

interface Run {
  steps: (GraphStep & { state: string; error?: string; approval?: Waiting })[];
  output?: unknown;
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
