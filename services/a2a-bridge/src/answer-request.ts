import { A2A_VERSION_HEADER, SendMessageRequest } from '@a2a-js/sdk';
import { fromJsonRpcErrorResponse, RequestMalformedError, VersionNotSupportedError } from '@a2a-js/sdk/errors';
import { JsonRpcTransportHandler, ServerCallContext } from '@a2a-js/sdk/server';
import { type Listener, type RouteContext, readBytes, streamEvents } from '@parley/access';
import type { DirectGateway } from '@parley/gateway';
import { asText, isObject, ParleyError, parseJson, reasonOf } from '@parley/protocol';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { AgentCards } from './agent-card.ts';
import type { Binding, Json } from './bindings.ts';
import { requestHandler } from './handle-requests.ts';
import { isRefusal } from './refusals.ts';
import type { A2aSettings } from './settings.ts';
import type { Tasks } from './tasks.ts';

export interface Scope extends Listener {
  gateway: DirectGateway;
  tasks: Tasks;
  cards: AgentCards;
  config: A2aSettings;
}

/** Answers one HTTP request of a partner, in the words of its binding. */
export async function answerRequest(c: RouteContext, scope: Scope, binding: Binding): Promise<Response> {
  const { gateway, tasks, cards, config, principal, stopping, log } = scope;
  const bytes = await readBytes(c, config.max_message_bytes);
  const done = new AbortController();
  c.env.outgoing.once('close', () => done.abort());
  stopping.addEventListener('abort', () => done.abort(), { signal: done.signal });
  let id: unknown;

  /** The words of a failure that nobody foresaw are for the log alone. */
  function failure(error: unknown): [object, number] {
    if (isRefusal(error)) return binding.failure(error, id);
    if (error instanceof ParleyError) return binding.failure(new Error(`${error.message} [${error.code}]`), id);
    log.error({ reason: reasonOf(error) }, 'an A2A request failed');
    return binding.failure(new Error('The request could not be completed. Try again.'), id);
  }

  try {
    const version = c.req.header(A2A_VERSION_HEADER);
    if (version && !/^1(\.|$)/.test(version)) throw new VersionNotSupportedError('Use version 1.0 of A2A.');
    const request = binding.request(objectIn(bytes));
    id = request.id;
    requireDecodable(request);
    const desk = await gateway.deskFor(principal);
    const handler = requestHandler({ desk, tasks, card: () => cards.extended(c, desk.partner), signal: done.signal });
    const answered = await new JsonRpcTransportHandler(handler).handle(request, new ServerCallContext());
    if (Symbol.asyncIterator in answered) {
      // A request that is refused gets a plain answer, and not a stream.
      const first = await answered.next();
      return streamEvents(
        c,
        scope,
        async (stream) => {
          for (let event = first; !event.done; event = await answered.next())
            stream.send(undefined, binding.answer(event.value) as object);
        },
        (error) => failure(error)[0],
      );
    }
    if (answered.error) throw fromJsonRpcErrorResponse(answered as Parameters<typeof fromJsonRpcErrorResponse>[0]);
    return respond(c, binding, [binding.answer(answered) as object, 200]);
  } catch (error) {
    return respond(c, binding, failure(error));
  }
}

/** The SDK would report a part that is `null` as a failure of the server. */
function requireDecodable({ method, params }: Json): void {
  try {
    if (asText(method).startsWith('Send') && isObject(params)) SendMessageRequest.fromJSON(params);
  } catch {
    throw new RequestMalformedError('The message cannot be read. Make each of its parts an object.');
  }
}

function objectIn(bytes: Buffer): Json {
  try {
    const body = bytes.length ? parseJson(bytes) : {};
    if (isObject(body)) return body;
  } catch (error) {
    throw new RequestMalformedError(reasonOf(error));
  }
  throw new RequestMalformedError('The body must be one JSON object.');
}

function respond(c: RouteContext, binding: Binding, [body, status]: [object, number]): Response {
  return c.body(JSON.stringify(body), status as ContentfulStatusCode, { 'content-type': binding.contentType });
}
