import { isServiceFailure, type Terms } from '@parley/protocol';
import { Tally } from './tally.ts';

/** What the log says of one request. */
export interface Call {
  /** In milliseconds since 1970. */
  at: number;
  terms?: Terms;
  outcome?: Outcome;
}

export interface Outcome {
  /** `invalid` is an answer that was not admitted. */
  is: 'answered' | 'refused' | 'invalid' | 'timeout' | 'withdrawn';
  code?: string;
  latency?: number;
}

export type ServiceLevel = ReturnType<typeof serviceLevel>;

/** The calls in one direction under one contract. Each counts once, and against the terms that it was made under. */
export function serviceLevel(calls: Call[], now: number) {
  const counts = { answered: 0, refused: 0, failed: 0, timeouts: 0, withdrawn: 0, open: 0 };
  const codes = new Tally();
  const latencies: number[] = [];
  let late = 0;
  for (const { at, terms, outcome } of calls) {
    const limit = terms?.max_latency_ms ?? Number.POSITIVE_INFINITY;
    if (!outcome) counts[now - at > limit ? 'timeouts' : 'open']++;
    else if (outcome.is === 'timeout') counts.timeouts++;
    else if (outcome.is === 'withdrawn') counts.withdrawn++;
    else if (outcome.is === 'answered') {
      counts.answered++;
      if (outcome.latency !== undefined) latencies.push(outcome.latency);
      if ((outcome.latency ?? 0) > limit) late++;
    } else {
      const { is, code = 'other' } = outcome;
      counts[is === 'invalid' || isServiceFailure(code) ? 'failed' : 'refused']++;
      codes.add(code);
    }
  }

  latencies.sort((a, b) => a - b);
  const percentile = (rank: number) => latencies[Math.ceil((latencies.length * rank) / 100) - 1] ?? null;
  const terms = calls.findLast((call) => call.terms)?.terms;
  const due = counts.answered + counts.failed + counts.timeouts;
  const percent = due ? (100 * counts.answered) / due : null;
  const target = terms?.availability_percent ?? null;
  return {
    calls: calls.length,
    ...counts,
    codes: codes.counts,
    latency: {
      p50_ms: percentile(50),
      p95_ms: percentile(95),
      p99_ms: percentile(99),
      max_ms: percentile(100),
      limit_ms: terms?.max_latency_ms ?? null,
      late,
      met: terms && counts.answered + counts.timeouts ? late + counts.timeouts === 0 : null,
    },
    availability: {
      // Rounded down, so that a miss never shows as the target.
      percent: due ? Math.floor((100_000 * counts.answered) / due) / 1000 : null,
      target_percent: target,
      met: percent === null || target === null ? null : percent >= target,
    },
  };
}
