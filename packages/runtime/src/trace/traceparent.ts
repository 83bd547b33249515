/** The header of W3C Trace Context. Its `tracestate`, and baggage, are free text and are never carried. */
export const TRACEPARENT = 'traceparent';

const VERSION_0 = /^00-(?!0{32})([0-9a-f]{32})-(?!0{16})([0-9a-f]{16})-([0-9a-f]{2})$/;

export interface TraceContext {
  traceId: string;
  spanId: string;
  isSampled: boolean;
}

export function readTraceparent(written: unknown): TraceContext | undefined {
  const [, traceId, spanId, flags = ''] = (typeof written === 'string' && written.match(VERSION_0)) || [];
  return traceId && spanId ? { traceId, spanId, isSampled: (Number.parseInt(flags, 16) & 1) === 1 } : undefined;
}

export const writeTraceparent = ({ traceId, spanId, isSampled }: TraceContext) =>
  `00-${traceId}-${spanId}-${isSampled ? '01' : '00'}`;
