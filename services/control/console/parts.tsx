// What every screen is built from. Whatever comes from the API goes into the page as text.
import type { ComponentChildren, JSX } from 'preact';
import { ApiError } from './api.ts';
import type { Loading } from './hooks.ts';
import { beginLogin, setup } from './session.ts';

const TONES: Record<string, string> = {
  good: 'complete done active in_force verified retried',
  busy: 'pending exploring planning architecting executing reviewing running joining rekeying',
  wary: 'awaiting_approval paused unsigned not_begun can_be_retried',
  bad: 'failed error revoked expired refused',
};

export const toneOf = (state: string) =>
  Object.keys(TONES).find((tone) => TONES[tone]?.split(' ').includes(state)) ?? 'quiet';
export const inWords = (code: string) => code.replaceAll('_', ' ');

export const State = ({ of }: { of: string }) => <span class={`state ${toneOf(of)}`}>{inWords(of)}</span>;

export const Time = ({ at }: { at?: string }) =>
  at ? (
    <time dateTime={at} title={at}>
      {new Date(at).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' })}
    </time>
  ) : null;

/** What cannot be seen, or would reorder its neighbours, is written out: an approver must see all that they approve. */
export function Data({ value }: { value: unknown }) {
  const text = typeof value === 'string' ? value : JSON.stringify(value, null, 2);
  const written = (found: string) => `\\u{${found.codePointAt(0)?.toString(16)}}`;
  return <pre>{text?.replace(/[^\P{Cc}\n\t]|[\p{Cf}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]/gu, written)}</pre>;
}

export function Problem({ error, retry }: { error?: Error; retry?(): void }) {
  if (!error) return null;
  const { oidc } = setup;
  const code = error instanceof ApiError && error.code;
  const needsLogin = code === 'step_up_required' && oidc;
  return (
    <p class="problem" role="alert">
      {needsLogin ? 'Deciding needs a fresh login.' : error.message}{' '}
      {needsLogin && (
        <button type="button" onClick={() => beginLogin(oidc, true)}>
          Log in afresh
        </button>
      )}
      {retry && code === 'unavailable' && (
        <button type="button" onClick={retry}>
          Try again
        </button>
      )}
    </p>
  );
}

export const Empty = ({ children }: { children: ComponentChildren }) => <p class="empty">{children}</p>;

export function Loaded<T>({
  from: { data, error, reload },
  children,
}: {
  from: Loading<T>;
  children(data: T): ComponentChildren;
}) {
  return (
    <>
      <Problem error={error} retry={reload} />
      {data === undefined && !error && (
        <p class="empty" role="status">
          Loading…
        </p>
      )}
      {data !== undefined && children(data)}
    </>
  );
}

interface TableProps<Row> {
  rows: Row[];
  columns: Record<string, (row: Row) => ComponentChildren>;
  keyOf(row: Row): string | number;
  empty: string;
}

export function Table<Row>({ rows, columns, keyOf, empty }: TableProps<Row>) {
  if (!rows.length) return <Empty>{empty}</Empty>;
  return (
    <table>
      <thead>
        <tr>
          {Object.keys(columns).map((name) => (
            <th key={name} scope="col">
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={keyOf(row)}>
            {Object.entries(columns).map(([name, cell]) => (
              <td key={name} data-label={name}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Facts({ of }: { of: Record<string, ComponentChildren> }) {
  const known = Object.entries(of).filter(([, value]) => value || value === 0);
  return (
    <dl>
      {known.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export const Field = ({ label, ...input }: { label: string } & JSX.IntrinsicElements['input']) => (
  <label>
    {label}
    <input autocomplete="off" {...input} />
  </label>
);
