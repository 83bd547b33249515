import { setTimeout as sleep } from 'node:timers/promises';
import { streamEvents } from '@parley/access';
import {
  asText,
  classOf,
  deriveId,
  HTTP_CHANNEL,
  isObject,
  optional,
  type Principal,
  parseAs,
  turnIdOf,
  UserMessage,
  type UserResponse,
} from '@parley/protocol';
import { setting } from '@parley/runtime';
import { z } from 'zod';
import { findCall } from '../actions/waiting-calls.ts';
import type { Acting } from '../exchange.ts';
import { type ApiContext, listenerOf, readBody } from './api.ts';

const ACKNOWLEDGE_MS = 15_000;

export const postMessage = async (c: ApiContext) => sendMessage(c, await readBody(c));

/** Acts as a channel for the token's user: the message goes on the bus like any other. */
export async function sendMessage(c: ApiContext, body: Record<string, unknown>) {
  const [message, mayBeResent] = [toMessage(body, c.var.acting.caller.principal), Boolean(body.message_id)];
  const isOn = (flag: string) => ['true', '1', ''].includes(c.req.query(flag)?.toLowerCase() ?? 'no');
  const accepts = c.req.query('stream') === undefined && c.req.header('accept')?.includes('text/event-stream');
  return isOn('stream') || accepts
    ? streamResponses(c, message, mayBeResent)
    : answerOnce(c, message, mayBeResent, isOn('wait'));
}

/** Each response is an event named for its type, and the final one ends the stream. */
function streamResponses(c: ApiContext, message: UserMessage, mayBeResent: boolean): Response {
  const { acting } = c.var;
  return streamEvents(c, listenerOf(c), async (stream) => {
    for await (const response of acting.bus.ask(message, { signal: stream.ended, deltas: true, mayBeResent })) {
      if (await isStale(acting, response)) continue;
      stream.send(response.type === 'stream' ? 'delta' : response.type, withError(response));
    }
  });
}

/**
 * The reply is the first response, or with `wait` the final one. If that does not come in time, or needs a person
 * first, the reply is 202 and the work goes on.
 */
async function answerOnce(c: ApiContext, message: UserMessage, mayBeResent: boolean, wait: boolean) {
  const { acting } = c.var;
  const { bus, config, loops, stopping } = acting;
  const giveUp = new AbortController();
  const abort = () => giveUp.abort();
  const timer = setTimeout(abort, wait ? config.wait_timeout : ACKNOWLEDGE_MS);
  for (const signal of [stopping, c.req.raw.signal]) signal.addEventListener('abort', abort, { signal: giveUp.signal });

  let latest: UserResponse | undefined;
  try {
    for await (const response of bus.ask(message, { signal: giveUp.signal, mayBeResent })) {
      if (await isStale(acting, response)) continue;
      latest = response;
      if (!wait || response.type === 'prompt') break;
    }
  } finally {
    clearTimeout(timer);
    abort();
  }

  if (!latest) return c.json(stillQueued(message), 202);
  if (!latest.final) {
    // A caller that lists its loops next expects to find this one.
    for (let tries = 0; tries < 100 && !(await loops.stored(latest.in_reply_to ?? turnIdOf(message))); tries++)
      await sleep(10);
  }
  return c.json(withError(latest), wait && !latest.final ? 202 : 200);
}

/** A message that is sent again gets its earlier responses again, prompts that have been answered among them. */
export async function isStale({ loops }: Acting, { type, data }: UserResponse): Promise<boolean> {
  if (type !== 'prompt' || !isObject(data)) return false;
  return !(await findCall({ loops, at: new Date().toISOString() }, asText(data.call_id)));
}

function withError(response: UserResponse) {
  return { ...response, error: response.type === 'error' ? response.content : undefined };
}

/** Conversations and answers go by `user_id`, so a workload's or a delegate's must never be a person's. */
function speakerOf(principal: Principal): string {
  const kind = classOf(principal);
  return kind === 'human'
    ? principal.id
    : deriveId(kind, kind === 'agent' ? principal.proof?.tokens.at(-1) : principal.id);
}

export function toMessage(body: Record<string, unknown>, principal: Principal): UserMessage {
  const user = speakerOf(principal);
  const message_id = body.message_id || crypto.randomUUID();
  // On the bus an unknown label is passed over, and here that would let the data count as public.
  parseAs(z.object({ classification: optional(setting.classification) }), body);
  return parseAs(UserMessage, {
    ...body,
    message_id,
    user_id: user,
    principal,
    // Another type would lend the caller that channel's grants, and put the answer in its rooms.
    channel_type: HTTP_CHANNEL,
    channel_id: body.channel_id || `http-${deriveId(user, asText(message_id))}`,
    timestamp: new Date().toISOString(),
  });
}

function stillQueued({ channel_type, channel_id, user_id, message_id, timestamp }: UserMessage): UserResponse {
  const content = 'The message is stored and will be handled. Send it again with the same message_id to get the reply.';
  return {
    response_id: crypto.randomUUID(),
    channel_type,
    channel_id,
    user_id,
    message_id,
    type: 'status',
    content,
    timestamp,
  };
}
