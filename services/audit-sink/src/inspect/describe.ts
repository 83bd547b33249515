import { counted } from '@parley/protocol';
import type { Verified } from '../proofs/verify.ts';
import { asciiJson } from '../records/record.ts';
import type { Found } from './query.ts';
import type { ContractReport, Report } from './report.ts';
import type { ServiceLevel } from './service-level.ts';

/** A name from outside is quoted unless it is one plain word, so that it cannot pass for more of the listing. */
const word = (text: string) => (/^[^\p{C}\p{Z}"]+$/u.test(text) ? text : asciiJson(text));

const json = (value: unknown) =>
  JSON.stringify(value).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (c) => asciiJson(c).slice(1, -1));

export function describeRecord(record: Found): string {
  const { index, time, type, actor, contract, fields, details, content } = record;
  const facts = {
    actor: actor && [actor, ...actor.chain].map((each) => `${each.class}:${each.id}`).join('>'),
    partner: record.partner,
    contract: contract && `${contract.id}@${contract.version}`,
    operation: record.operation,
    purpose: record.purpose,
    tool: record.tool,
    [record.refused ? 'refused' : 'code']: record.code,
    approved_by: record.approved_by,
    ...Object.fromEntries(Object.entries(fields ?? {}).map(([treatment, names]) => [treatment, names?.join()])),
    loop: record.loop_id,
    exchange: record.exchange_id,
    details: /^(source|log|permission)\./.test(type) ? Object.values(details ?? {}).join() : undefined,
  };
  const said = Object.entries(facts).flatMap(([name, value]) => (value ? `${name}=${word(value)}` : []));
  const line = [String(index).padStart(6), time, word(type).padEnd(18), ...said].join(' ').trimEnd();
  if (!content?.state) return line;
  const shown = { held: () => json(content.value), erased: () => '(erased)', too_large: () => '(too large to hold)' };
  return `${line}\n       ${shown[content.state]()}`;
}

export function describeVerified(verified: Verified): string {
  const { size, root, did, created_at } = verified;
  const signed = [`Signed at ${created_at} for ${did}`, `Root: ${root}`];
  if (verified.kind === 'proof') {
    const { record, content } = verified;
    const shown = [json(record), ...(content === undefined ? [] : [`Content: ${json(content)}`])];
    return [`Verified: record ${record.index} is in a log of ${size}.`, ...signed, ...shown].join('\n');
  }
  const { checkpoints, checkpoints_passed_over: others } = verified;
  return [
    `Verified: ${counted(size, 'record')}.`,
    ...signed,
    ...(checkpoints ? [`It extends ${counted(checkpoints, 'checkpoint')}.`] : []),
    ...(others ? [`Passed over: ${counted(others, 'checkpoint')} signed by other keys.`] : []),
  ].join('\n');
}

export function describeReport({ contracts, unattributed, gaps }: Report): string {
  const rest = [...listed('Refused, with no partner proven', unattributed), ...listed('The log may have gaps', gaps)];
  const parts = contracts.length
    ? contracts.map(describeContract)
    : ['There are no exchanges with partners to report.'];
  return [...parts, ...(rest.length ? [rest.join('\n')] : [])].join('\n\n');
}

function describeContract(report: ContractReport): string {
  const { partner, contract, versions, fields } = report;
  const lines = [
    ...describeLevel('Our calls', report.outbound),
    ...describeLevel('Their calls', report.inbound),
    ...listed('Purposes', report.purposes),
    ...listed('Not let out', report.not_released),
    ...listed('Not let in', report.not_admitted),
    ...Object.entries(fields).flatMap(([treatment, counts]) => listed(`Fields ${treatment}`, counts)),
    ...listed('Approved by', report.approvals),
    ...listed('Events', report.events),
  ];
  const name = contract === null ? 'No contract' : `${word(contract)} ${versions.map(word).join(', ')}`;
  return [`${name}, with ${word(partner)}`, ...lines].join('\n  ');
}

function describeLevel(label: string, { calls, codes, latency, availability, ...counts }: ServiceLevel): string[] {
  if (!calls) return [];
  const verdict = (met: boolean | null, goal: string) => (met === null ? '' : `; ${goal}: ${met ? 'met' : 'MISSED'}`);
  const { p50_ms, p95_ms, p99_ms, max_ms, limit_ms, late } = latency;
  const times =
    max_ms === null ? 'no answers' : `p50 ${p50_ms}, p95 ${p95_ms}, p99 ${p99_ms}, max ${max_ms} ms, ${late} late`;
  const timedOut = counts.timeouts ? `, ${counts.timeouts} timed out` : '';
  const outcomes = Object.entries(counts).flatMap(([outcome, count]) => (count ? `${outcome} ${count}` : []));
  const { percent, target_percent, met } = availability;
  return [
    `${label}: ${calls} (${outcomes.join(', ')})`,
    ...listed('  Codes', codes),
    ...(latency.met === null ? [] : [`  Latency: ${times}${timedOut}${verdict(latency.met, `limit ${limit_ms} ms`)}`]),
    ...(percent === null ? [] : [`  Availability: ${percent}%${verdict(met, `target ${target_percent}%`)}`]),
  ];
}

function listed(label: string, counts: Record<string, number>): string[] {
  const items = Object.entries(counts).map(([name, count]) => `${word(name)} (${count})`);
  return items.length ? [`${label}: ${items.join(', ')}`] : [];
}
