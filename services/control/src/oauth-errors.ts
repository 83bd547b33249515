import { ParleyError } from '@parley/protocol';
import type { MiddlewareHandler } from 'hono';

const OAUTH_ERRORS: Record<string, string> = { scope_widened: 'invalid_scope', unavailable: 'temporarily_unavailable' };

/** OAuth clients read `error`, and expect a 400. */
export const inOAuthTerms: MiddlewareHandler = async (c, next) => {
  await next();
  if (!(c.error instanceof ParleyError)) return;
  const { code, message } = c.error;
  const body = { error: OAUTH_ERRORS[code] ?? 'invalid_request', error_description: message, code };
  c.res = c.json(body, code === 'unavailable' ? 503 : 400);
};
