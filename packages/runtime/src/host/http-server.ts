import { createServer } from 'node:http';
import { createServer as createTlsServer, type ServerOptions } from 'node:https';
import { getRequestListener } from '@hono/node-server';
import { type ErrorCode, ParleyError, reasonOf } from '@parley/protocol';
import { type Context, Hono } from 'hono';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import { within } from '../within.ts';
import { listen } from './listen.ts';

const STATUS: Partial<Record<ErrorCode, ContentfulStatusCode>> = {
  unauthenticated: 401,
  permission_denied: 403,
  revoked: 403,
  step_up_required: 403,
  not_found: 404,
  model_not_found: 404,
  loop_not_found: 404,
  not_pending: 409,
  message_too_large: 413,
  internal: 500,
  unavailable: 503,
};

interface HttpSetup {
  host: string;
  port: number;
  tls?: ServerOptions;
  log: Logger;
  metrics: Registry;
  problems(): string[];
  onRefused(code: ErrorCode): void;
}

/** Serves health from the first moment, and the services' routes once `open` is called. */
export async function serveHttp({ host, port, tls, log, metrics, problems, onRefused }: HttpSetup) {
  const refuse = (c: Context, error: ParleyError) => {
    onRefused(error.code);
    return errorResponse(c, error);
  };
  const onError = (error: Error, c: Context) => {
    if (error instanceof ParleyError) return refuse(c, error);
    log.error({ method: c.req.method, reason: reasonOf(error) }, 'request failed');
    return refuse(c, new ParleyError('unavailable', 'The request could not be completed. Try again.'));
  };
  // Hono takes no new route after its first request, so the services' routes live in an app of their own.
  const routes = new Hono()
    .onError(onError)
    .notFound((c) => refuse(c, new ParleyError('not_found', 'There is no such route. Check the method and path.')));
  let opened = false;

  const front = new Hono()
    .onError(onError)
    .get('/healthz', (c) => c.json({ status: 'ok' }))
    .get('/readyz', (c) => {
      const found = problems();
      return found.length ? c.json({ status: 'not ready', problems: found }, 503) : c.json({ status: 'ready' });
    })
    .get('/metrics', async (c) => c.body(await metrics.metrics(), 200, { 'content-type': metrics.contentType }))
    .all('*', (c) => {
      if (opened) return routes.fetch(c.req.raw, c.env);
      throw new ParleyError('unavailable', 'Parley is starting. Try again in a moment.');
    });

  const listener = getRequestListener(front.fetch, { overrideGlobalObjects: false });
  const server = tls ? createTlsServer(tls, listener) : createServer(listener);
  const bound = await listen(server, host, port, 'Stop what uses it, or choose another with --port or http.port');
  return {
    routes,
    url: `http${tls ? 's' : ''}://${host.includes(':') ? `[${host}]` : host}:${bound}`,
    open() {
      opened = true;
    },
    async close() {
      await within(500, new Promise((resolve) => server.close(resolve)));
      server.closeAllConnections();
    },
  };
}

function errorResponse(c: Context, { code, message }: ParleyError) {
  if (code === 'unauthenticated') c.header('WWW-Authenticate', 'Bearer');
  const body = { response_id: crypto.randomUUID(), type: 'error', code, content: message, timestamp: new Date() };
  return c.json(body, STATUS[code] ?? 400);
}
