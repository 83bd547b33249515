import type { DeadLetter } from '@parley/protocol';
import { api, control } from '../api.ts';
import { linkTo, useAction, useApi, usePages } from '../hooks.ts';
import { Data, Facts, Loaded, Problem, State, Table, Time } from '../parts.tsx';

type Letter = DeadLetter & { id: number; state: string };

const PAGE = 50;
const SHOWN_BYTES = 100_000;

/** `atob` gives one character for each byte. */
const utf8Of = (bytes: string) => new TextDecoder().decode(Uint8Array.from(bytes, (each) => each.charCodeAt(0)));

export const DeadLetters = ({ id }: { id?: string }) => (id ? <OneLetter id={id} /> : <AllLetters />);

function AllLetters() {
  const { before, older, newer } = usePages<number>();
  return (
    <Loaded from={useApi<Letter[]>(control`/dead-letters?limit=${PAGE}` + (before ? `&before=${before}` : ''))}>
      {(letters) => (
        <>
          <Table
            rows={letters}
            keyOf={({ id }) => id}
            empty="No message has been set aside."
            columns={{
              Cause: ({ id, code }) => <a href={linkTo('dead-letters', id)}>{code}</a>,
              Received: ({ received_at }) => <Time at={received_at} />,
              Service: ({ service }) => service,
              Subject: ({ subject }) => <code>{subject}</code>,
              State: ({ state }) => <State of={state} />,
            }}
          />
          <div class="row">
            {before && (
              <button type="button" onClick={newer}>
                Newer
              </button>
            )}
            {letters.length === PAGE && (
              <button type="button" onClick={() => older(letters.at(-1)?.id ?? 0)}>
                Older
              </button>
            )}
          </div>
        </>
      )}
    </Loaded>
  );
}

function OneLetter({ id }: { id: string }) {
  const loading = useApi<Letter>(control`/dead-letters/${id}`);
  const { busy, error, run } = useAction();
  const retry = () => run(() => api(control`/dead-letters/${id}/retry`, { body: {} }).then(loading.reload));
  return (
    <Loaded from={loading}>
      {({ code, state, reason, service, subject, received_at, body_base64 }) => {
        const bytes = atob(body_base64);
        return (
          <>
            <h2>
              {code} <State of={state} />
            </h2>
            <p>{reason}</p>
            <Facts
              of={{
                Service: service,
                Subject: <code>{subject}</code>,
                Received: <Time at={received_at} />,
                Size: `${bytes.length.toLocaleString()} bytes`,
              }}
            />
            {state === 'can_be_retried' && (
              <button type="button" class="primary" aria-disabled={busy} onClick={retry}>
                Publish it again
              </button>
            )}
            <Problem error={error} />
            <h3>{bytes.length > SHOWN_BYTES ? 'The start of the message' : 'The message'}</h3>
            <Data value={utf8Of(bytes.slice(0, SHOWN_BYTES))} />
          </>
        );
      }}
    </Loaded>
  );
}
