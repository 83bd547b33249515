import { readBytes } from '@parley/access';
import {
  deriveId,
  ParleyError,
  parseJson,
  subjects,
  turnIdOf,
  type UserMessage,
  type UserResponse,
} from '@parley/protocol';
import { isCommand } from '../commands/run-command.ts';
import type { Acting } from '../exchange.ts';
import type { ApiContext } from '../http/api.ts';
import { toMessage } from '../http/as-channel.ts';
import { requireAgent } from '../submit-task.ts';
import { answerOnce, streamAnswer } from './answer.ts';
import { carryClassification } from './carry-classification.ts';
import { readRequest } from './read-request.ts';

/** A client sends its old pictures again with every turn. They are dropped, and the rest must fit a message. */
const MAX_BODY_BYTES = 32 * 2 ** 20;

/** The client sends the whole conversation each time. The message goes on the bus like any other. */
export async function postCompletion(c: ApiContext): Promise<Response> {
  const { acting } = c.var;
  const { message: asked, opening, stream, wantsUsage } = readRequest(parseJson(await readBytes(c, MAX_BODY_BYTES)));
  const model = requireAgent(acting, asked.agent);
  acting.caller.require('submit_task');
  const key = c.req.header('idempotency-key');
  const message_id = key && deriveId(key, JSON.stringify(asked));
  // A conversation has no id here, and is known by how it opens.
  const channel_id = `v1-${deriveId(acting.caller.principal.id, opening)}`;
  const unlabelled = toMessage({ ...asked, channel_id, message_id }, acting.caller.principal);
  const message = await carryClassification(acting, unlabelled);
  if (Buffer.byteLength(JSON.stringify(message)) > acting.config.max_message_bytes) {
    const limit = `agentic_dispatch.max_message_bytes, which is ${acting.config.max_message_bytes}`;
    throw new ParleyError('message_too_large', `The conversation is above ${limit}. Send less, or have it raised.`);
  }
  const head = { id: `chatcmpl-${turnIdOf(message)}`, created: Math.floor(Date.now() / 1000), model };

  /** Yields the responses. A caller that leaves, with no key to come back by, has its loop cancelled. */
  async function* responses(signal: AbortSignal): AsyncGenerator<UserResponse> {
    let latest: UserResponse | undefined;
    for await (latest of acting.bus.ask(message, { signal, deltas: stream, mayBeResent: Boolean(key) })) yield latest;
    if (!latest?.final && c.env.outgoing.destroyed && !key) await cancel(acting, message);
  }
  return stream ? streamAnswer(c, head, responses, wantsUsage) : answerOnce(c, head, responses);
}

async function cancel({ bus, commands, caller: { principal } }: Acting, message: UserMessage): Promise<void> {
  if (isCommand(message, commands)) return;
  const loop_id = turnIdOf(message);
  const signal = { signal_id: deriveId('left', loop_id), type: 'cancel' as const, loop_id, reason: 'The caller left.' };
  await bus.publish(subjects.agentSignal.message({ ...signal, user_id: principal.id, principal }));
}
