import { api, control, dispatch } from '../api.ts';
import { Decide, type Waiting } from '../decide.tsx';
import { useAction, useApi } from '../hooks.ts';
import { Data, Empty, Facts, Loaded, Problem, Time } from '../parts.tsx';

const EVERY_MS = 3000;

interface Review {
  id: string;
  partner: string;
  asked_at: string;
  query: object;
  candidates: { id: string; score: number }[];
}

export function Inbox() {
  const approvals = useApi<Waiting[]>(dispatch`/approvals`, EVERY_MS);
  const reviews = useApi<Review[]>(control`/reviews`, EVERY_MS);
  // Oldest first, so that what arrives does not move a button from under the pointer.
  const byAge = (calls: Waiting[]) => calls.toSorted((a, b) => a.requested_at.localeCompare(b.requested_at));
  return (
    <>
      <h2>Approvals</h2>
      <Loaded from={approvals}>
        {(calls) =>
          calls.length ? (
            byAge(calls).map((call) => <Decide key={call.call_id} call={call} />)
          ) : (
            <Empty>No call waits for approval.</Empty>
          )
        }
      </Loaded>
      <h2>Uncertain matches</h2>
      <Loaded from={reviews}>
        {(all) =>
          all.length ? (
            all.map((each) => <Match key={each.id} review={each} onDone={reviews.reload} />)
          ) : (
            <Empty>No match waits for review.</Empty>
          )
        }
      </Loaded>
    </>
  );
}

function Match({ review: { id, partner, asked_at, query, candidates }, onDone }: { review: Review; onDone(): void }) {
  const { busy, error, run } = useAction();
  const choose = (subject: string | null) => () =>
    run(() => api(control`/reviews/${id}`, { body: { subject } }).then(onDone));
  return (
    <article class="card wary">
      <h3>Whom does {partner} mean?</h3>
      <Facts of={{ Asked: <Time at={asked_at} /> }} />
      <div class="beside">
        <div>
          <h4>It says</h4>
          <Data value={query} />
          <button type="button" aria-disabled={busy} onClick={choose(null)}>
            None of these
          </button>
        </div>
        {candidates.map(({ score, ...subject }) => (
          <div key={subject.id}>
            <h4>Score {score.toFixed(1)}</h4>
            <Data value={subject} />
            <button type="button" aria-disabled={busy} onClick={choose(subject.id)}>
              It is <bdi>{subject.id}</bdi>
            </button>
          </div>
        ))}
      </div>
      <Problem error={error} />
    </article>
  );
}
