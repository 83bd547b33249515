import type { Loop } from './loop.ts';

function finish(loop: Loop, ending: Partial<Loop>, at: string): Loop {
  const idle = { tools: [], timeout_at: undefined, wake_at: undefined, pending_approvals: undefined };
  return { ...loop, ...idle, ...ending, completed_at: at };
}

export const complete = (loop: Loop, result: string, at: string) =>
  finish(loop, { state: 'complete', outcome: 'success', result }, at);

export const fail = (loop: Loop, code: string, error: string, at: string) =>
  finish(loop, { state: 'failed', outcome: 'failed', code, error }, at);

export const cancel = (loop: Loop, by: string, at: string) =>
  finish(loop, { state: 'cancelled', outcome: 'cancelled', cancelled_by: by, cancelled_at: at }, at);
