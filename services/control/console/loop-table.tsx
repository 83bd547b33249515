import { linkTo } from './hooks.ts';
import { State, Table, Time } from './parts.tsx';
import type { Loop } from './use-loops.ts';

export const isRun = ({ loop_id, role }: Loop) => role === 'workflow' && loop_id.startsWith('run-');
export const titleOf = (loop: Loop) => (isRun(loop) ? `Workflow ${loop.workflow_slug}` : `Agent ${loop.role}`);
export const costOf = (cost?: number) => cost?.toLocaleString(undefined, { maximumSignificantDigits: 3 });

export function LoopTable({ loops, empty }: { loops: Loop[]; empty: string }) {
  return (
    <Table
      rows={loops}
      keyOf={({ loop_id }) => loop_id}
      empty={empty}
      columns={{
        Work: (loop) => <a href={linkTo('loops', loop.loop_id)}>{titleOf(loop)}</a>,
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
