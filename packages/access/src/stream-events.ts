import type { ServerResponse } from 'node:http';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import { ParleyError, type Principal, reasonOf, revokedError } from '@parley/protocol';
import type { Logger, Revoked } from '@parley/runtime';
import type { RouteContext } from './guard-routes.ts';

const HEARTBEAT_MS = 15_000;
/** A reader with more than this waiting for it is cut off. */
const MAX_BACKLOG_BYTES = 2 ** 20;
/** How long a reader gets to take what is already written. */
const STALL_MS = 30_000;

export interface EventStream {
  /** Aborts when the stream ends, for whatever reason. */
  ended: AbortSignal;
  /** An object is sent as JSON, and a text, which must be one line, as it is. */
  send(event: string | undefined, data: object | string): void;
  /** Resolves when the reader has caught up, or the stream has ended. */
  drained(): Promise<void>;
  /** Ends the stream with an `error` event. */
  fail(error: ParleyError): void;
}

/** Whom a stream is for. */
export interface Listener {
  principal: Principal;
  revocations(): Promise<Revoked>;
  stopping: AbortSignal;
  log: Logger;
}

const inOwnWords = ({ message, code }: ParleyError): object => ({ error: message, code });

/** Answers with server-sent events until `produce` returns, the reader leaves, the token expires or is revoked, or Parley stops. */
export function streamEvents(
  c: Pick<RouteContext, 'req' | 'env'>,
  { principal, revocations, stopping, log }: Listener,
  produce: (stream: EventStream) => Promise<void>,
  describe = inOwnWords,
): Response {
  const { outgoing } = c.env;
  const requestId = c.req.header('x-request-id');
  outgoing.writeHead(200, {
    'content-type': 'text/event-stream',
    'cache-control': 'no-cache',
    'x-accel-buffering': 'no',
    ...(requestId && { 'x-request-id': requestId }),
  });
  const { write, end, ...stream } = writerTo(outgoing, describe);
  // OpenAI's Python client takes a lone `retry` for an event, and fails on it.
  write(describe === inOwnWords ? 'retry: 5000\n\n' : ':\n\n');

  const stop = () => stream.fail(new ParleyError('unavailable', 'Parley is stopping. Connect again.'));
  async function checkStanding() {
    const link = (await revocations()).linkOf(principal);
    if (link) stream.fail(revokedError(link));
  }
  let timer: NodeJS.Timeout | undefined;
  function beat() {
    const left = Date.parse(principal.proof?.expires_at ?? '') - Date.now();
    if (left <= 0) return stream.fail(new ParleyError('unauthenticated', 'The token has expired. Get a new one.'));
    const isFirst = !timer;
    if (!isFirst) {
      write(':heartbeat\n\n');
      checkStanding().catch(() => {});
    }
    if (!stream.ended.aborted) timer = setTimeout(beat, Math.min(left, HEARTBEAT_MS));
  }
  stream.ended.addEventListener('abort', () => clearTimeout(timer));
  stopping.addEventListener('abort', stop, { signal: stream.ended });
  beat();
  if (stopping.aborted) stop();
  if (outgoing.destroyed || c.req.method === 'HEAD') end();

  produce(stream).then(end, (error) => {
    if (error instanceof ParleyError) return stream.fail(error);
    log.error({ reason: reasonOf(error) }, 'event stream failed');
    stream.fail(new ParleyError('unavailable', 'The stream could not go on. Connect again.'));
  });
  return RESPONSE_ALREADY_SENT;
}

function writerTo(outgoing: ServerResponse, describe: typeof inOwnWords) {
  const ending = new AbortController();
  const { signal: ended } = ending;
  outgoing.once('close', () => ending.abort());
  /** One large event does not make a reader slow, so the largest so far is allowed for. */
  let largest = 0;

  function drop() {
    ending.abort();
    outgoing.destroy();
  }

  /** Cuts the reader off unless `event` comes in time. */
  function expect(event: 'drain' | 'close'): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(drop, STALL_MS).unref();
      function done() {
        clearTimeout(timer);
        outgoing.off(event, done).off('close', done);
        resolve();
      }
      outgoing.on(event, done).on('close', done);
    });
  }

  function write(text: string) {
    if (ended.aborted) return;
    if (outgoing.writableLength > MAX_BACKLOG_BYTES + largest) return drop();
    const bytes = Buffer.from(text);
    largest = Math.max(largest, bytes.length);
    outgoing.write(bytes);
  }

  function end() {
    if (ended.aborted) return;
    ending.abort();
    outgoing.end();
    void expect('close');
  }

  const send = (event: string | undefined, data: object | string) =>
    write(`${event ? `event: ${event}\n` : ''}data: ${typeof data === 'string' ? data : JSON.stringify(data)}\n\n`);
  return {
    ended,
    write,
    end,
    send,
    drained: async () => (outgoing.writableNeedDrain && !ended.aborted ? expect('drain') : undefined),
    fail(error: ParleyError) {
      send('error', describe(error));
      end();
    },
  };
}
