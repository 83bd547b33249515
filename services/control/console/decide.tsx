import type { PendingApproval } from '@parley/protocol';
import { useState } from 'preact/hooks';
import { api, dispatch } from './api.ts';
import { useAction } from './hooks.ts';
import { Data, Facts, Field, Problem, Time } from './parts.tsx';

export type Waiting = PendingApproval & { loop_id: string; user_id?: string; user_class?: string };

const takeFocus = (element: HTMLElement | null) => element?.focus();

/** One call that waits, with all that it would be given. */
export function Decide({ call, onDone }: { call: Waiting; onDone?(): void }) {
  const { loop_id, call_id, tool_name, reason, expires_at, user_id, user_class } = call;
  const { busy, error, run } = useAction();
  const [why, setWhy] = useState('');
  const [decided, setDecided] = useState('');
  const decide = (decision: string, words: string) => () =>
    run(async () => {
      await api(dispatch`/loops/${loop_id}/approval`, { body: { decision, execution_id: call_id, reason: why } });
      setDecided(words);
      onDone?.();
    });
  return (
    <article class="card wary">
      <h3>
        <bdi>{tool_name}</bdi> waits for approval
      </h3>
      <Facts
        of={{
          Why: reason,
          For: user_id && `${user_id} (${user_class})`,
          Expires: expires_at && <Time at={expires_at} />,
        }}
      />
      <Data value={call.arguments ?? {}} />
      {decided ? (
        <p role="status" tabIndex={-1} ref={takeFocus}>
          {decided}
        </p>
      ) : (
        <div class="row">
          <Field label="Reason, if you reject" value={why} onInput={(event) => setWhy(event.currentTarget.value)} />
          <button type="button" aria-disabled={busy} onClick={decide('reject', 'Rejected.')}>
            Reject
          </button>
          <button type="button" class="primary" aria-disabled={busy} onClick={decide('approve', 'Approved.')}>
            Approve
          </button>
        </div>
      )}
      <Problem error={error} />
    </article>
  );
}
