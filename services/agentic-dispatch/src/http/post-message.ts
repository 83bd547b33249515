import { setTimeout as sleep } from 'node:timers/promises';
import {
  deriveId,
  HTTP_CHANNEL,
  ParleyError,
  parseAs,
  SLIM_CHANNEL,
  turnIdOf,
  UserMessage,
  type UserResponse,
} from '@parley/protocol';
import type { Bus } from '@parley/runtime';
import type { Dispatch } from '../exchange.ts';
import { type ApiContext, readBody } from './api.ts';

const ACKNOWLEDGE_MS = 15_000;

/**
 * Acts as a channel for the token's user: the message goes on the bus like any other. The reply is the first response
 * to it, or with `?wait=true` the final one. If that does not come in time, the reply is 202 and the work goes on.
 */
export async function postMessage(c: ApiContext, { config, loops }: Dispatch, bus: Bus, stopping: AbortSignal) {
  const message = toMessage(await readBody(c, config.max_message_bytes), c.var.caller.principal.id);
  const wait = ['true', '1', ''].includes(c.req.query('wait')?.toLowerCase() ?? 'no');

  const giveUp = new AbortController();
  const abort = () => giveUp.abort();
  const timer = setTimeout(abort, wait ? config.wait_timeout : ACKNOWLEDGE_MS);
  for (const signal of [stopping, c.req.raw.signal]) signal.addEventListener('abort', abort, { signal: giveUp.signal });

  let latest: UserResponse | undefined;
  try {
    for await (const response of bus.ask(message, { signal: giveUp.signal })) {
      latest = response;
      if (!wait) break;
    }
  } finally {
    clearTimeout(timer);
    abort();
  }

  if (!latest) return c.json(stillQueued(message), 202);
  if (!latest.final) {
    // A caller that lists its loops next expects to find this one.
    for (let tries = 0; tries < 100 && !(await loops.stored(turnIdOf(message))); tries++) await sleep(10);
  }
  const error = latest.type === 'error' ? latest.content : undefined;
  return c.json({ ...latest, error }, wait && !latest.final ? 202 : 200);
}

function toMessage(body: Record<string, unknown>, user: string): UserMessage {
  if (body.user_id && body.user_id !== user) {
    throw new ParleyError(
      'permission_denied',
      `The token is for ${user}. Leave user_id out, or use that user's token.`,
    );
  }
  if (body.channel_type === SLIM_CHANNEL) {
    throw new ParleyError('permission_denied', `The channel type ${SLIM_CHANNEL} is for partners. Use another.`);
  }
  const message_id = body.message_id || crypto.randomUUID();
  return parseAs(UserMessage, {
    ...body,
    message_id,
    user_id: user,
    channel_type: body.channel_type || HTTP_CHANNEL,
    channel_id: body.channel_id || `http-${deriveId(user, String(message_id))}`,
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
