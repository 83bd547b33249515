import { type Bucket, buckets, counted, streamOf } from '@parley/protocol';
import type { Command } from 'commander';
import { describeBytes, describeSpan } from '../amounts.ts';
import { withLink } from '../open-bus.ts';
import { printable } from '../print.ts';
import { configFrom, type GlobalOptions } from '../services.ts';
import { countWork, type Work } from '../status/count-work.ts';
import { readStatus, type Status, streamNamed } from '../status/read-status.ts';

type Whole = Status & { loops?: Work; runs?: Work };

export function addStatusCommand(parley: Command): void {
  parley
    .command('status')
    .description('show what runs, what waits and what is stored')
    .option('--json', 'print JSON')
    .action((_, command) => status(command.optsWithGlobals()));
}

async function status(options: GlobalOptions & { json?: boolean }): Promise<void> {
  const config = configFrom(options);
  const whole = await withLink(config, async (link, bus): Promise<Whole> => {
    const found = await readStatus(link, bus, config);
    const work = (bucket: Bucket) =>
      streamNamed(found, streamOf(bucket))?.has_leader ? countWork(bus, bucket) : undefined;
    const [loops, runs] = await Promise.all([work(buckets.loops), work(buckets.runs)]);
    return { ...found, loops, runs };
  });
  console.log(options.json ? JSON.stringify(whole) : printable(describe(whole)));
}

function table(rows: (string | number)[][]): string {
  const width = (column: number) => Math.max(...rows.map((row) => String(row[column] ?? '').length));
  const line = (row: (string | number)[]) => row.map((cell, column) => String(cell).padEnd(width(column))).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}

function describeWork(work: Work | undefined): string {
  if (!work) return 'not stored';
  if (!work.oldest) return 'none unfinished';
  const states = Object.entries(work.by_state).map(([state, count]) => `${count} ${state}`);
  return `${states.join(', ')}; the oldest began ${describeSpan(Math.max(0, Date.now() - Date.parse(work.oldest)))} ago`;
}

function describe(whole: Whole): string {
  const { server, services, streams, loops, runs, audit, slim_groups = [] } = whole;
  const used = streams.filter(({ messages }) => messages);
  const overview = table([
    ['NATS', `${server.version}${server.cluster ? `, cluster ${server.cluster}` : ''}`],
    ...(whole.is_being_restored ? [['Restore', 'has not finished']] : []),
    ['Loops', describeWork(loops)],
    ['Workflow runs', describeWork(runs)],
    ['Approvals', `${(loops?.waiting_approvals ?? 0) + (runs?.waiting_approvals ?? 0)} waiting`],
    ['Dead letters', whole.dead_letters],
    ['Audit log', audit ? `${counted(audit.records, 'record')}, ${counted(audit.behind, 'message')} behind` : 'none'],
    ...slim_groups.map(({ group_id, state, member_count, error_message }) => [
      'SLIM group',
      `${group_id}: ${state}, ${error_message ?? counted(member_count, 'member')}`,
    ]),
  ]);
  const running = table([
    ['SERVICE', 'STATE', 'BACKLOG', 'IN HAND'],
    ...services.map(({ name, state, backlog, in_hand }) =>
      state === 'off' || state === 'unknown' ? [name, state] : [name, state, backlog, in_hand],
    ),
  ]);
  const stored = table([
    ['STREAM', 'MESSAGES', 'SIZE', 'LIMIT', 'REPLICAS'],
    ...used.map(({ name, messages, bytes, max_bytes, max_age_ms, replicas }) => {
      const share = max_bytes && `${Math.floor((100 * bytes) / max_bytes)}% of ${describeBytes(max_bytes)}`;
      const limits = [share, max_age_ms && describeSpan(max_age_ms)].filter(Boolean);
      return [name, messages, describeBytes(bytes), limits.join(', ') || 'none', replicas];
    }),
  ]);
  return [overview, running, `${stored}\n${counted(streams.length - used.length, 'empty stream')}`].join('\n\n');
}
