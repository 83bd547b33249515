import type { HttpBindings } from '@hono/node-server';
import { Denial, type Listener, readBytes } from '@parley/access';
import { isObject, ParleyError, parseJson } from '@parley/protocol';
import type { Context } from 'hono';
import { z } from 'zod';
import type { Acting } from '../exchange.ts';

interface Api {
  Bindings: HttpBindings;
  Variables: { acting: Acting };
}
export type ApiContext = Context<Api>;

export const listenerOf = ({ var: { acting } }: ApiContext): Listener => ({
  ...acting,
  principal: acting.caller.principal,
});

export const Limit = z.coerce.number().int().min(1).max(1000).default(100);

/** Reads a request's JSON object, which may name no other user. */
export async function readBody(c: ApiContext): Promise<Record<string, unknown>> {
  const { config, caller } = c.var.acting;
  const body = parseJson(await readBytes(c, config.max_message_bytes));
  if (!isObject(body)) throw new ParleyError('invalid_message', 'The body must be a JSON object.');
  const user = caller.principal.id;
  if (!body.user_id || body.user_id === user) return body;
  const attempt = { actor: caller.principal, needs: 'own_user' };
  throw new Denial(attempt, `The token is for ${user}. Leave user_id out, or use that user's token.`);
}
