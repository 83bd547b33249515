import type { Authority } from '@parley/protocol';
import { useState } from 'preact/hooks';
import { control } from '../api.ts';
import { onForm, useApi, usePages } from '../hooks.ts';
import { Data, Empty, Field, Loaded, Table, Time } from '../parts.tsx';
import { Verify } from './verify-log.tsx';

interface Ref {
  hash: string;
  erase_at: string;
  pack?: number;
}
type AuditRecord = Partial<Authority> & { index: number; time: string; type: string; tool?: string; content?: Ref };

export function Audit() {
  const [filter, setFilter] = useState({});
  const { before, older, newer, newest } = usePages<string>();
  const query = new URLSearchParams({ ...filter, ...(before && { before }) });
  const loading = useApi<{ records: AuditRecord[]; next?: string }>(`${control`/audit`}?${query}`);
  function search({ day, ...fields }: Record<string, string>): void {
    const time = (at: string) => new Date(`${day}T${at}`).toISOString();
    setFilter({ ...fields, ...(day && { since: time('00:00'), until: time('23:59:59.999') }) });
    newest();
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
              <button type="button" disabled={!before} onClick={newer}>
                Newer
              </button>
              <button type="button" disabled={!next} onClick={() => older(next ?? '')}>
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
