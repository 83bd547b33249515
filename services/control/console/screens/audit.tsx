import type { Authority } from '@parley/protocol';
import { useState } from 'preact/hooks';
import { api, control } from '../api.ts';
import { onForm, useAction, useApi } from '../hooks.ts';
import { Data, Empty, Field, Loaded, Problem, Table, Time } from '../parts.tsx';

interface Ref {
  hash: string;
  erase_at: string;
  pack?: number;
}
type AuditRecord = Partial<Authority> & { index: number; time: string; type: string; tool?: string; content?: Ref };
type Verdict =
  | { verified: false; problem: string }
  | { verified: true; size: number; root: string; signed_size: number; signed_at?: string };

export function Audit() {
  const [[filter, setFilter], [pages, setPages]] = [useState({}), useState<string[]>([])];
  const query = new URLSearchParams({ ...filter, ...(pages[0] && { before: pages[0] }) });
  const loading = useApi<{ records: AuditRecord[]; next?: string }>(`${control`/audit`}?${query}`);
  function search({ day, ...fields }: Record<string, string>): void {
    const time = (at: string) => new Date(`${day}T${at}`).toISOString();
    setFilter({ ...fields, ...(day && { since: time('00:00'), until: time('23:59:59.999') }) });
    setPages([]);
    loading.reload();
  }
  return (
    <>
      <Verify />
      <form class="row" onSubmit={onForm(search)}>
        <Field label="Any text" name="text" />
        <Field label="Type" name="type" placeholder="tool.called" />
        <Field label="Actor" name="actor" />
        <Field label="Partner" name="partner" />
        <Field label="Day" name="day" type="date" />
        <button type="submit">Search</button>
      </form>
      <Loaded from={loading}>
        {({ records, next }) => (
          <>
            <Table
              rows={records}
              keyOf={({ index }) => index}
              empty={
                next
                  ? 'Nothing matches in this part of the log. Older records have not been searched yet.'
                  : 'No record matches.'
              }
              columns={{
                Time: ({ time }) => <Time at={time} />,
                Record: (record) => <OneRecord record={record} />,
                Actor: ({ actor }) => <bdi>{actor?.id}</bdi>,
                About: ({ partner, operation, tool, code }) =>
                  [partner, operation ?? tool, code].filter(Boolean).join(' · '),
              }}
            />
            <div class="row">
              <button type="button" disabled={!pages.length} onClick={() => setPages(pages.slice(1))}>
                Newer
              </button>
              <button type="button" disabled={!next} onClick={() => setPages([next ?? '', ...pages])}>
                Older
              </button>
            </div>
          </>
        )}
      </Loaded>
    </>
  );
}

function OneRecord({ record }: { record: AuditRecord }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {record.type} <span class="quiet">#{record.index}</span>
      </summary>
      {isOpen && <Data value={record} />}
      {isOpen && record.content?.pack && <Content of={record.content} />}
    </details>
  );
}

function Content({ of: { hash, pack = 0, erase_at } }: { of: Ref }) {
  return (
    <Loaded from={useApi<{ text?: string }>(control`/audit/content?hash=${hash}&pack=${pack}&erase_at=${erase_at}`)}>
      {({ text }) =>
        text ? <Data value={JSON.parse(text)} /> : <Empty>Its content has been erased, or was too large to hold.</Empty>
      }
    </Loaded>
  );
}

const toneOfVerdict = (verdict: Verdict) => (verdict.verified ? (verdict.signed_at ? 'good' : 'wary') : 'bad');

function Verify() {
  const [{ busy, error, run }, [verdict, setVerdict]] = [useAction(), useState<Verdict>()];
  function verify(): void {
    setVerdict(undefined);
    run(() => api<Verdict>(control`/audit/verify`, { body: {} }).then(setVerdict));
  }
  return (
    <section class={`card ${verdict ? toneOfVerdict(verdict) : ''}`} aria-label="Verification">
      <div class="row">
        <p role="status">
          {verdict?.verified ? (
            <>
              <strong>Verified: {verdict.size.toLocaleString()} records.</strong>{' '}
              {verdict.signed_at ? (
                <>
                  The first {verdict.signed_size.toLocaleString()} are those that were signed on{' '}
                  <Time at={verdict.signed_at} />.
                </>
              ) : (
                'No checkpoint by a current key is on file, so this shows only that the log agrees with itself.'
              )}
            </>
          ) : busy ? (
            'Hashing every record…'
          ) : (
            'Hash every record again, and compare with the newest signed checkpoint.'
          )}
        </p>
        <button type="button" class="primary" aria-disabled={busy} onClick={verify}>
          Verify the log
        </button>
      </div>
      <Problem error={verdict?.verified === false ? new Error(`Not verified. ${verdict.problem}`) : error} />
    </section>
  );
}
