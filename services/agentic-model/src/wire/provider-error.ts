import { asText } from '@parley/protocol';
import type { HttpReply } from '@parley/runtime';
import { z } from 'zod';

const word = z.union([z.string(), z.number()]).optional().catch(undefined);

const Report = z.object({
  message: word,
  code: word,
  status: word,
  type: word,
  param: word,
  error: z.unknown().optional(),
});

/** The statuses that errors inside a 200 stand for, when they have a name instead of a number. */
const NAMED_STATUSES: [RegExp, number][] = [
  [/rate_?limit|resource_exhausted|too_many|quota/i, 429],
  [/api_key|authenticat|permission/i, 401],
  [/invalid|context_length|content_filter|unsupported/i, 400],
];

/** An error that a provider reported, in whatever shape. Without an HTTP status, the error's own code stands for one. */
export class ProviderError extends Error {
  override readonly name = 'ProviderError';
  readonly status?: number;
  /** Its code, its type and the parameter that it blames. */
  readonly detail: string;
  /** Milliseconds that it asks to be left alone. */
  readonly wait?: number;

  constructor(body: unknown, status?: number, headers?: HttpReply['headers']) {
    const report = reportIn(body);
    const words = report.message ?? (typeof body === 'object' ? JSON.stringify(body) : body);
    super(asText(words || 'no reason was given'));
    this.detail = [report.code, report.status, report.type, report.param].filter(Boolean).join(' ');
    this.status =
      status ??
      [report.code, report.status].map(Number).find((code) => code >= 400 && code < 600) ??
      NAMED_STATUSES.find(([name]) => name.test(this.detail))?.[1];
    this.wait = headers && waitIn(headers);
  }
}

function reportIn(body: unknown): z.infer<typeof Report> {
  const outer = Report.safeParse(Array.isArray(body) ? body[0] : body).data ?? {};
  if (typeof outer.error === 'string') return { ...outer, message: outer.message ?? outer.error };
  return Report.safeParse(outer.error).data ?? outer;
}

/** Proxies put a prefix on the header's name. Its value is a number or a date. */
function waitIn(headers: HttpReply['headers']): number | undefined {
  const waits = Object.entries(headers).flatMap(([name, given]) => {
    const [matched, inMilliseconds] = name.match(/retry-after(-ms)?$/) ?? [];
    if (!matched) return [];
    const value = String(given);
    const unit = inMilliseconds ? 1 : 1000;
    const wait = /^\d+(\.\d+)?$/.test(value) ? Number(value) * unit : Date.parse(value) - Date.now();
    return wait >= 0 ? [wait] : [];
  });
  return waits.length ? Math.max(...waits) : undefined;
}
