import { setTimeout as sleep } from 'node:timers/promises';
import { subjects, type ToolCall, type ToolResult, wireToken } from '@parley/protocol';
import type { Bus } from '../bus/bus.ts';
import type { Uses } from '../logins/uses.ts';

const { toolExecute, toolResult } = subjects;

/** How often the stream is asked for a result that was not heard, and how long the tool's own word on a timeout may take. */
const RECHECK_MS = 1000;

export const callerUses: Uses = { publishes: [toolExecute], reads: [toolResult], listens: [toolResult.filter] };

/** Calls a tool and waits for its result, or until the deadline. With an id that has been used, it only waits. */
export async function callTool(
  bus: Bus,
  call: ToolCall & { deadline: string },
  signal?: AbortSignal,
): Promise<ToolResult | undefined> {
  const token = wireToken(call.id);
  let nap = new AbortController();
  let isHeard = false;
  const stopListening = bus.listen(`${toolResult.prefix}.${token}`, () => {
    isHeard = true;
    nap.abort();
  });
  try {
    await bus.publish({ ...toolExecute.message(call), repeat: true });
    for (;;) {
      nap = new AbortController();
      const stored = await bus.last(toolResult, token).catch(() => undefined);
      if (stored || Date.now() > Date.parse(call.deadline) + RECHECK_MS) return stored?.payload;
      signal?.throwIfAborted();
      // A result is heard a moment before it is stored.
      await sleep(isHeard ? 10 : RECHECK_MS, undefined, nap).catch(() => {});
    }
  } finally {
    stopListening();
  }
}
