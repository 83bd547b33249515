import type { Report } from '../process-messages.ts';

/** Tells the parent, if it is still there. `then` runs either way. */
export function report(message: Report, then: () => void = () => {}): void {
  if (process.connected) process.send?.(message, then);
  else then();
}

export function log(level: 'debug' | 'info' | 'warn', fields: object, message: string): void {
  report({ type: 'log', level, fields, message });
}

/** One line. An SDK error's `message` is only its tag; what happened is in `inner`. */
export function describeError(error: unknown): string {
  const { inner, message } = (error ?? {}) as { inner?: { message?: string }; message?: string };
  return String(inner?.message ?? message ?? error)
    .replace(/\s+/g, ' ')
    .slice(0, 300);
}
