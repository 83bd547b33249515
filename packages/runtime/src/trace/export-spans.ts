import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { BatchSpanProcessor, type SpanExporter } from '@opentelemetry/sdk-trace';
import { reasonOf } from '@parley/protocol';
import type { Logger } from 'pino';
import type { Remote } from '../config/remote.ts';

const BATCH_MS = 1000;
/** While the collector is away this many wait, and later ones are dropped. No handler ever waits for it. */
const MAX_WAITING = 8192;

/** Sends spans to a collector in batches, as OTLP/HTTP with JSON. It logs when that stops and starts working. */
export function exportSpans({ url, token, tls }: Remote, log: Logger): BatchSpanProcessor {
  const otlp = new OTLPTraceExporter({
    url,
    httpAgentOptions: { keepAlive: true, ...tls },
    async headers(): Promise<Record<string, string>> {
      const bearer = token();
      return bearer ? { authorization: `Bearer ${bearer}` } : {};
    },
  });

  let isFailing = false;
  const exporter: SpanExporter = {
    shutdown: () => otlp.shutdown(),
    export: (spans, done) =>
      otlp.export(spans, (result) => {
        if (result.error && !isFailing) {
          log.warn(
            { reason: reasonOf(result.error) },
            'spans are being lost; check the collector and tracing.endpoint',
          );
        }
        if (!result.error && isFailing) log.info('spans reach the collector again');
        isFailing = result.error !== undefined;
        done(result);
      }),
  };
  return new BatchSpanProcessor({ exporter, scheduledDelayMillis: BATCH_MS, maxQueueSize: MAX_WAITING });
}
