import { ROOT_CONTEXT, SpanKind, SpanStatusCode, TraceFlags, trace } from '@opentelemetry/api';
import { resourceFromAttributes } from '@opentelemetry/resources';
import {
  ParentBasedSampler,
  type SpanProcessor,
  TraceIdRatioBasedSampler,
  TracerProvider,
} from '@opentelemetry/sdk-trace';
import { isErrorCode } from '@parley/protocol';
import type { Logger } from 'pino';
import type { MeshConfig } from '../config/mesh-config.ts';
import { openRemote } from '../config/remote.ts';
import type { TracingSettings } from '../config/tracing-settings.ts';
import { within } from '../within.ts';
import { exportSpans } from './export-spans.ts';
import type { TraceContext } from './traceparent.ts';
import { type Recorder, Tracer } from './tracer.ts';

const FLUSH_MS = 2000;

/** Loads OpenTelemetry, so import this file only once tracing is known to be on. */
export function openTracing(config: MeshConfig, settings: TracingSettings, log: Logger) {
  const processor = exportSpans(openRemote(config, 'tracing', settings.endpoint, settings), log);
  const instance = { 'service.namespace': config.org.id, 'service.instance.id': crypto.randomUUID() };
  return {
    tracerFor: (service: string) =>
      new Tracer(recorder({ 'service.name': service, ...instance }, settings.sample_ratio, processor)),
    // A failure has been logged where it happened.
    close: () => within(FLUSH_MS, processor.shutdown()).catch(() => {}),
  };
}

function recorder(resource: Record<string, string>, ratio: number, processor: SpanProcessor): Recorder {
  const tracer = new TracerProvider({
    resource: resourceFromAttributes(resource),
    sampler: new ParentBasedSampler({ root: new TraceIdRatioBasedSampler(ratio) }),
    spanProcessors: [processor],
  }).getTracer('parley');

  return {
    // Not by the trace's id, which the outsider chose.
    samples: () => Math.random() < ratio,
    start({ prefix, consumer, attempt }, parent) {
      const attributes = {
        'messaging.system': 'nats',
        'messaging.operation.type': 'process',
        'messaging.consumer.group.name': consumer,
        'parley.attempt': attempt,
      };
      const span = tracer.startSpan(`process ${prefix}`, { kind: SpanKind.CONSUMER, attributes }, contextOf(parent));
      const { traceId, spanId } = span.spanContext();
      return {
        context: { traceId, spanId, isSampled: span.isRecording() },
        published({ payload }) {
          if ('loop_id' in payload && typeof payload.loop_id === 'string')
            span.setAttribute('parley.loop_id', payload.loop_id);
          if ('code' in payload && isErrorCode(payload.code))
            span.setAttribute('error.type', payload.code).setStatus({ code: SpanStatusCode.ERROR });
        },
        end(outcome) {
          if (outcome !== 'handled') span.setStatus({ code: SpanStatusCode.ERROR });
          span.setAttribute('parley.outcome', outcome).end();
        },
      };
    },
  };
}

function contextOf(parent: TraceContext | undefined) {
  if (!parent) return ROOT_CONTEXT;
  const { traceId, spanId, isSampled } = parent;
  const traceFlags = isSampled ? TraceFlags.SAMPLED : TraceFlags.NONE;
  return trace.setSpanContext(ROOT_CONTEXT, { traceId, spanId, traceFlags, isRemote: true });
}
