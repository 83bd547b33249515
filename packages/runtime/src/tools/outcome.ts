import { type Outgoing, subjects, type ToolCall, type ToolResult } from '@parley/protocol';
import type { ErrorKind } from './served-tool.ts';

export type Outcome = { content: string } | { error: string; error_kind: ErrorKind };

export const failed = (error_kind: ErrorKind, error: string): Outcome => ({ error, error_kind });

export const notRun = (kind: ErrorKind, why: string) => failed(kind, `the call was not run, because ${why}.`);

export const outcomeUnknown = (kind: ErrorKind, what: string) =>
  failed(kind, `${what}. Its outcome is unknown: it may or may not have acted. Check before you call it again.`);

/** Every outcome of one call makes a message with the same id, so only the first is stored. */
export function resultOf(call: Partial<ToolCall> & { id: string }, outcome?: Partial<ToolResult>): Outgoing {
  const { id: call_id, execution_id, name, loop_id, trace_id, approved_by } = call;
  return subjects.toolResult.message({ call_id, execution_id, name, loop_id, trace_id, approved_by, ...outcome });
}
