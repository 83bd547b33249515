import { setTimeout as sleep } from 'node:timers/promises';
import { streamEvents } from '@parley/access';
import { turnIdOf, type UserMessage, type UserResponse } from '@parley/protocol';
import type { Acting } from '../exchange.ts';
import { type ApiContext, listenerOf, readBody } from './api.ts';
import { isStale, toMessage } from './as-channel.ts';

const ACKNOWLEDGE_MS = 15_000;

export const postMessage = async (c: ApiContext) => sendMessage(c, await readBody(c));

/** Acts as a channel for the token's user: the message goes on the bus like any other. */
export async function sendMessage(c: ApiContext, body: Record<string, unknown>) {
  const message = toMessage(body, c.var.acting.caller.principal);
  const mayBeResent = Boolean(body.message_id);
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
  const { bus, config, stopping } = acting;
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
  if (!latest.final) await awaitLoop(acting, latest.in_reply_to ?? turnIdOf(message));
  return c.json(withError(latest), wait && !latest.final ? 202 : 200);
}

/** A caller that lists its loops next expects to find this one. It gets about a second to be stored. */
async function awaitLoop({ loops }: Acting, id: string): Promise<void> {
  for (let tries = 0; tries < 100; tries++) {
    if (await loops.stored(id)) return;
    await sleep(10);
  }
}

function withError(response: UserResponse) {
  return { ...response, error: response.type === 'error' ? response.content : undefined };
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
