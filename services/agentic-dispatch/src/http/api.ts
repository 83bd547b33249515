import { isObject, ParleyError, parseJson, refuseLarger } from '@parley/protocol';
import type { Context } from 'hono';
import type { Caller } from '../permissions.ts';

export interface Api {
  Variables: { caller: Caller };
}
export type ApiContext = Context<Api>;

/** Reads a request's JSON object, and stops reading as soon as it is over the limit. */
export async function readBody(c: ApiContext, maxBytes: number): Promise<Record<string, unknown>> {
  refuseLarger(Number(c.req.header('content-length') ?? 0), maxBytes);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of c.req.raw.body?.values({ preventCancel: true }) ?? []) {
    size += chunk.length;
    refuseLarger(size, maxBytes);
    chunks.push(chunk);
  }
  const body = parseJson(Buffer.concat(chunks));
  if (isObject(body)) return body;
  throw new ParleyError('invalid_message', 'The body must be a JSON object.');
}
