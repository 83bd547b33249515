import { randomUUID } from 'node:crypto';
import { TLSSocket } from 'node:tls';
import type { HttpBindings } from '@hono/node-server';
import { classOf, type IdentityClass, type Principal, refuseLarger } from '@parley/protocol';
import { type Context, Hono } from 'hono';
import type { Access, Credentials } from './authenticate.ts';
import { auditOf, Denial } from './denial.ts';

export type RouteContext = Context<{ Bindings: HttpBindings }>;

export interface Route<Scope> {
  /** Who may call it at all. Its handler decides the rest. */
  classes: readonly IdentityClass[];
  /** Where the caller's token is, if not in the `Authorization` header. */
  tokenIn?(c: RouteContext): Promise<string | undefined>;
  handle(c: RouteContext, scope: Scope): Response | Promise<Response>;
}

/** By method and path, like `GET /loops/:id`. */
export type Routes<Scope> = Record<`${'GET' | 'POST' | 'DELETE'} /${string}`, Route<Scope>>;

/** Serves a table of routes, so that none can exist without a rule. `scopeFor` makes what the handlers work with. */
export function guardRoutes<Scope>(access: Access, routes: Routes<Scope>, scopeFor: (principal: Principal) => Scope) {
  const app = new Hono<{ Bindings: HttpBindings }>();
  for (const [name, { classes, tokenIn, handle }] of Object.entries(routes)) {
    const [method = '', path = ''] = name.split(' ');
    app.on(method, path, async (c) => {
      const requestId = c.req.header('x-request-id');
      if (requestId) c.header('X-Request-ID', requestId);
      const actor = await access.authenticate(tokenIn ? { token: await tokenIn(c) } : credentialsOf(c));
      try {
        if (classes.includes(classOf(actor))) return await handle(c, scopeFor(actor));
        throw new Denial(
          { actor, needs: `class ${classes.join(' or ')}` },
          `Permission denied: only a ${classes.join(' or ')} can do this.`,
        );
      } catch (error) {
        for (const event of auditOf(error, 'http', randomUUID())) await access.bus.publish(event);
        throw error;
      }
    });
  }
  return app;
}

function credentialsOf(c: RouteContext): Credentials {
  const [, token] = c.req.header('authorization')?.match(/^bearer +(\S+)$/i) ?? [];
  const { socket } = c.env.incoming;
  if (token || !(socket instanceof TLSSocket)) return { token };
  return { certificate: socket.getPeerX509Certificate(), isVouchedFor: socket.authorized };
}

/** Reads a request's body, and stops reading as soon as it is over the limit. */
export async function readBytes({ req }: Pick<RouteContext, 'req'>, maxBytes: number): Promise<Buffer> {
  refuseLarger(Number(req.header('content-length') ?? 0), maxBytes);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of req.raw.body?.values({ preventCancel: true }) ?? []) {
    size += chunk.length;
    refuseLarger(size, maxBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
