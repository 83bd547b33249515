import { z } from 'zod';
import { remoteSettings } from './remote.ts';
import { explicit, list, numeric, section, text, url } from './settings.ts';

export const TracingSettings = section({
  /** An OTLP/HTTP collector. A URL with no path gets `/v1/traces`. */
  endpoint: url(['http', 'https'], 'http://127.0.0.1:4318').transform((written) =>
    new URL(written).pathname === '/' ? new URL('/v1/traces', written).href : written,
  ),
  /** The share of traces that is recorded. */
  sample_ratio: explicit(numeric(z.number().min(0).max(1)).default(1)),
  /** The partners that are told a request's trace id, and whose own is followed. */
  partners: list(text.transform((id) => id.toLowerCase())).default([]),
  ...remoteSettings,
});
export type TracingSettings = z.infer<typeof TracingSettings>;
