import { ApiError, api, control } from '../api.ts';
import { linkTo, onForm, useAction, useApi } from '../hooks.ts';
import { Empty, Field, Loaded, Problem, State, Table, Time } from '../parts.tsx';

interface Consents {
  subject: string;
  requests: { id: string; words: string }[];
  consents: (Record<'id' | 'partner' | 'purpose' | 'state' | 'expires_at', string> & {
    fields: string[];
    shared?: { count: number; fields: string[] };
  })[];
}

export function Consents({ id }: { id?: string }) {
  const subject = id || 'me';
  const { busy, error, run } = useAction();
  const loading = useApi<Consents>(control`/subjects/${subject}/consents`);
  const act = (path: string, call: Parameters<typeof api>[1]) => run(() => api(path, call).then(loading.reload));
  const answer = (request: string, answer: string) => () =>
    act(control`/subjects/${subject}/requests/${request}`, { body: { answer } });
  function withdraw({ id, partner }: Consents['consents'][number]): void {
    if (confirm(`Withdraw this consent? ${partner} is told, and nothing more is sent under it.`))
      act(control`/subjects/${subject}/consents/${id}`, { method: 'DELETE' });
  }
  const isUnlinked = !id && loading.error instanceof ApiError && loading.error.code === 'not_found';
  return (
    <>
      <form class="row" onSubmit={onForm(({ subject = '' }) => location.assign(linkTo('consents', subject.trim())))}>
        <Field label="Subject's id (empty for your own)" name="subject" defaultValue={id} />
        <button type="submit">Show</button>
      </form>
      <Problem error={error} />
      {isUnlinked ? (
        <Empty>No subject is linked to your user. Give a subject's id to see theirs.</Empty>
      ) : (
        <Loaded from={loading}>
          {({ consents, requests }) => (
            <>
              {requests.map(({ id, words }) => (
                <article key={id} class="card wary">
                  <p>{words}</p>
                  <div class="row">
                    <button type="button" aria-disabled={busy} onClick={answer(id, 'refuse')}>
                      Refuse
                    </button>
                    <button type="button" aria-disabled={busy} onClick={answer(id, 'grant')}>
                      Agree
                    </button>
                  </div>
                </article>
              ))}
              <Table
                rows={consents}
                keyOf={(consent) => consent.id}
                empty="No consent has been given."
                columns={{
                  To: ({ partner }) => partner,
                  Purpose: ({ purpose }) => purpose,
                  Fields: ({ fields }) => fields.join(', '),
                  Until: ({ expires_at }) => <Time at={expires_at} />,
                  Shared: ({ shared }) => (shared ? `${shared.fields.join(', ')} (${shared.count}×)` : 'Nothing'),
                  State: (consent) => (
                    <>
                      <State of={consent.state} />{' '}
                      {consent.state === 'in_force' && (
                        <button type="button" aria-disabled={busy} onClick={() => withdraw(consent)}>
                          Withdraw
                        </button>
                      )}
                    </>
                  ),
                }}
              />
            </>
          )}
        </Loaded>
      )}
    </>
  );
}
