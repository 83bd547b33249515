import * as http from 'node:http';
import * as https from 'node:https';
import { Readable } from 'node:stream';
import type { Pem } from './config/tls-files.ts';

interface Limits {
  /** Of one reply. */
  maxBytes: number;
  tls?: Pem;
}

export interface HttpReply {
  status: number;
  headers: http.IncomingHttpHeaders;
  /** It throws once it is past the limit. */
  body: AsyncIterable<Buffer>;
}

/**
 * Sends requests on `node:http`. The built-in `fetch` costs several times the memory and CPU for each call, gives up on a
 * server that is silent for five minutes, and follows redirects to hosts that nobody named.
 */
export function httpSender({ maxBytes, tls }: Limits) {
  const options = { keepAlive: true, timeout: 4000, maxFreeSockets: 1024 };
  const agents = { http: new http.Agent(options), https: new https.Agent({ ...options, ...tls }) };

  return (url: string, headers: http.OutgoingHttpHeaders, init: RequestInit = {}): Promise<HttpReply> => {
    const secure = /^https:/i.test(url);
    return new Promise((resolve, reject) => {
      const request = (secure ? https : http).request(
        url,
        { method: init.method, headers, agent: secure ? agents.https : agents.http, signal: init.signal ?? undefined },
        (reply) => resolve({ status: reply.statusCode ?? 0, headers: reply.headers, body: bounded(reply, maxBytes) }),
      );
      request.on('error', reject).end(init.body);
    });
  };
}

/** The part of `fetch` that SDKs use. */
export function httpClient(limits: Limits) {
  const send = httpSender(limits);
  return (...request: Parameters<typeof send>) => send(...request).then(toResponse);
}

export async function toResponse(reply: HttpReply): Promise<Response> {
  const wanted = Object.entries(reply.headers).filter(
    ([name]) => name === 'content-type' || name.includes('retry-after'),
  );
  const head = { status: reply.status, headers: wanted.map(([name, value]): [string, string] => [name, `${value}`]) };
  if (reply.headers['content-type']?.includes('event-stream'))
    return new Response(Readable.toWeb(Readable.from(reply.body)), head);
  const body = await wholeBody(reply);
  return new Response(body.length ? body : null, head);
}

export async function wholeBody({ body }: HttpReply): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of body) chunks.push(chunk);
  return Buffer.concat(chunks);
}

async function* bounded(reply: http.IncomingMessage, maxBytes: number): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of reply) {
    size += chunk.length;
    if (size > maxBytes) throw new Error(`its reply is larger than ${maxBytes / 2 ** 20} MiB`);
    yield chunk;
  }
}
