import { A2A_CONTENT_TYPE, A2A_VERSION_HEADER, SendMessageRequest } from '@a2a-js/sdk';
import {
  A2AError,
  fromJsonRpcErrorResponse,
  RequestMalformedError,
  restStatusFor,
  toJsonRpcError,
  toRestErrorBody,
  VersionNotSupportedError,
} from '@a2a-js/sdk/errors';
import { JsonRpcTransportHandler, ServerCallContext } from '@a2a-js/sdk/server';
import { type Listener, type Route, type RouteContext, type Routes, readBytes, streamEvents } from '@parley/access';
import type { DirectGateway } from '@parley/gateway';
import { asText, Count, isObject, ParleyError, parseAs, parseJson, reasonOf } from '@parley/protocol';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { z } from 'zod';
import type { AgentCards } from './agent-card.ts';
import { requestHandler } from './handle-requests.ts';
import type { A2aSettings } from './settings.ts';
import type { Tasks } from './tasks.ts';

interface Scope extends Listener {
  gateway: DirectGateway;
  tasks: Tasks;
  cards: AgentCards;
  config: A2aSettings;
}

type Json = Record<string, unknown>;
type Answer = { result?: unknown; error?: unknown };

/** How one of A2A's two HTTP bindings words things. Both go through the SDK's JSON-RPC handler. */
interface Binding {
  request(body: Json): Json;
  answer(answer: Answer): unknown;
  failure(error: Error, id: unknown): [body: object, status: number];
}

const JSON_RPC: Binding = {
  request: (body) => body,
  answer: (answer) => answer,
  failure: (error, id = null) => [{ jsonrpc: '2.0', id, error: toJsonRpcError(error) }, 200],
};

const rest = (method: string, params: Json): Binding => ({
  request: (body) => ({ jsonrpc: '2.0', id: 0, method, params: { ...body, ...params } }),
  answer: ({ result }) => result,
  failure: (error) => [toRestErrorBody(error, restStatusFor(error)), restStatusFor(error)],
});

/** REST names a method after a colon, in the last part of the path. */
function restCall(c: RouteContext, methods: Record<string, string>, params: Json = {}): Binding {
  const [, id, verb = ''] = c.req.param('name')?.match(/^(.*?)(:\w+)?$/s) ?? [];
  const method = methods[verb];
  if (method) return rest(method, { ...params, id });
  throw new ParleyError('not_found', 'There is no such route. Check the method and path.');
}

const queryOf = (c: RouteContext) => ({
  ...c.req.query(),
  includeArtifacts: c.req.query('includeArtifacts') === 'true',
});

const route = (bindingOf: (c: RouteContext) => Binding): Route<Scope> => ({
  classes: ['partner'],
  handle: (c, scope) => answer(c, scope, bindingOf(c)),
});

/** Under `/a2a`. */
export const a2aRoutes: Routes<Scope> = {
  'POST /jsonrpc': route(() => JSON_RPC),
  'POST /rest/:name': route((c) => restCall(c, { ':send': 'SendMessage', ':stream': 'SendStreamingMessage' })),
  'GET /rest/tasks': route((c) => rest('ListTasks', queryOf(c))),
  'GET /rest/tasks/:name': route((c) => restCall(c, { '': 'GetTask', ':subscribe': 'SubscribeToTask' }, queryOf(c))),
  'POST /rest/tasks/:name': route((c) => restCall(c, { ':cancel': 'CancelTask', ':subscribe': 'SubscribeToTask' })),
  'GET /rest/extendedAgentCard': route(() => rest('GetExtendedAgentCard', {})),
  'GET /withdrawals': {
    classes: ['partner'],
    async handle(c, { gateway, principal }) {
      const { after } = parseAs(z.object({ after: z.coerce.number().pipe(Count).default(0) }), c.req.query());
      return c.json(await (await gateway.deskFor(principal)).withdrawals(after));
    },
  },
};

async function answer(c: RouteContext, scope: Scope, binding: Binding): Promise<Response> {
  const { gateway, tasks, cards, config, principal, stopping, log } = scope;
  const bytes = await readBytes(c, config.max_message_bytes);
  const done = new AbortController();
  c.env.outgoing.once('close', () => done.abort());
  stopping.addEventListener('abort', () => done.abort(), { signal: done.signal });
  let id: unknown;

  /** The words of a failure that nobody foresaw are for the log alone. */
  function failure(error: unknown): [object, number] {
    const isTold = error instanceof A2AError && toJsonRpcError(error).code !== INTERNAL_ERROR;
    if (!isTold && !(error instanceof ParleyError)) log.error({ reason: reasonOf(error) }, 'an A2A request failed');
    const words =
      error instanceof ParleyError
        ? `${error.message} [${error.code}]`
        : 'The request could not be completed. Try again.';
    return binding.failure(isTold ? error : new Error(words), id);
  }

  try {
    if (!/^(1(\.|$)|$)/.test(c.req.header(A2A_VERSION_HEADER) ?? ''))
      throw new VersionNotSupportedError('Use version 1.0 of A2A.');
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

const INTERNAL_ERROR = -32603;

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
  const headers = { 'content-type': binding === JSON_RPC ? 'application/json' : A2A_CONTENT_TYPE };
  return c.body(JSON.stringify(body), status as ContentfulStatusCode, headers);
}
