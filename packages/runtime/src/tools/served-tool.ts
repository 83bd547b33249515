import type { Classification, Principal } from '@parley/protocol';

export const DEFAULT_TOOL_TIMEOUT_MS = 60_000;
export const MAX_RESULT_BYTES = 16 * 2 ** 20;

export interface CallContext {
  /** Aborts when the call times out, its loop ends, or a shutdown can wait no longer. */
  signal: AbortSignal;
  idempotencyKey: string;
  principal?: Principal;
  approvedBy?: string;
  purpose?: string;
  metadata?: Record<string, unknown>;
}

export interface ServedTool {
  name: string;
  description: string;
  parameters: Record<string, unknown>;
  provider: string;
  /** A call that was cut off may be run again. */
  repeatable: boolean;
  approvalRequired: boolean;
  classification?: Classification;
  timeoutMs: number;
  /** False while what is behind the tool is down. Calls wait for it. */
  isUp?(): boolean;
  run(given: Record<string, unknown>, context: CallContext): Promise<string>;
}

export type ErrorKind =
  'timeout' | 'not_found' | 'invalid_args' | 'permission' | 'network' | 'external' | 'internal' | 'unknown';

/** A tool's own word that a call failed. Any other error that it throws is of the kind `external`. */
export class ToolFailure extends Error {
  override readonly name = 'ToolFailure';
  readonly kind: ErrorKind;

  constructor(kind: ErrorKind, message: string) {
    super(message);
    this.kind = kind;
  }
}

/** The call got no answer. Unless `mayHaveRun`, it is certain that the tool never started on it. */
export class ConnectionLost extends Error {
  override readonly name = 'ConnectionLost';
  readonly mayHaveRun: boolean;

  constructor(message: string, { mayHaveRun }: { mayHaveRun: boolean }) {
    super(message);
    this.mayHaveRun = mayHaveRun;
  }
}
