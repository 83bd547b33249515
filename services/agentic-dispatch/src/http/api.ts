import type { HttpBindings } from '@hono/node-server';
import { isObject, ParleyError, parseJson, refuseLarger } from '@parley/protocol';
import type { Context } from 'hono';
import { z } from 'zod';
import { Denial } from '../denial.ts';
import type { Acting } from '../exchange.ts';

export interface Api {
  Bindings: HttpBindings;
  Variables: {
    acting: Acting;
    /** When the caller's token expires, in milliseconds since 1970. */
    expiry: number;
  };
}
export type ApiContext = Context<Api>;

export const Limit = z.coerce.number().int().min(1).max(1000).default(100);

/** Reads a request's JSON object, and stops reading as soon as it is over the limit. It may name no other user. */
export async function readBody(c: ApiContext): Promise<Record<string, unknown>> {
  const { config, caller } = c.var.acting;
  refuseLarger(Number(c.req.header('content-length') ?? 0), config.max_message_bytes);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of c.req.raw.body?.values({ preventCancel: true }) ?? []) {
    size += chunk.length;
    refuseLarger(size, config.max_message_bytes);
    chunks.push(chunk);
  }
  const body = parseJson(Buffer.concat(chunks));
  if (!isObject(body)) throw new ParleyError('invalid_message', 'The body must be a JSON object.');
  const user = caller.principal.id;
  if (!body.user_id || body.user_id === user) return body;
  const attempt = { actor: caller.principal, needs: 'own_user' };
  throw new Denial(attempt, `The token is for ${user}. Leave user_id out, or use that user's token.`);
}
