import { setTimeout as sleep } from 'node:timers/promises';
import type { JsMsg } from '@nats-io/jetstream';
import {
  NoRoom,
  type Outgoing,
  ParleyError,
  parseBusJson,
  parseJson,
  payloadOf,
  reasonOf,
  refuseLarger,
  type Subject,
  subjects,
  TooEarly,
  tryParse,
} from '@parley/protocol';
import type { Logger } from 'pino';
import { unpack } from './large-bodies.ts';
import { isStreamMissing, type Link } from './link.ts';
import { asRepeats } from './publish.ts';

/** With the delays below, a message that keeps failing is given up after about a minute. */
const MAX_ATTEMPTS = 20;
const retryDelay = (attempt: number) => Math.min(5000, 10 * 2 ** attempt);

export interface Delivery {
  subject: string;
  /** When the stream stored the message. A redelivery has the same time, so decisions use it instead of a clock. */
  at: string;
  /** Its place in the stream. */
  sequence: number;
  /** The message may have been handled before, in whole or in part. */
  repeat: boolean;
  /** Aborts when a shutdown can wait no longer. The message is then delivered again. */
  signal: AbortSignal;
}

/**
 * Decides, stores, and returns the messages to publish. Only once they are all stored is the message
 * acknowledged. After a crash the handler runs again, and must return the same messages.
 */
export type Handler<T> = (payload: T, delivery: Delivery) => Promise<Outgoing[]> | Outgoing[];

export interface HandlerOptions {
  /** Handle each subject's messages one at a time, and publish what each returns, in order. For quick handlers only. */
  ordered?: boolean;
  /** For messages from outside: a larger body is refused unread, and so is one with too many values. Nor do they decide what is traced. */
  maxBytes?: number;
  /** A message that keeps failing, or finds no room, is not given up before it is this many milliseconds old. */
  giveUpAfter?: number;
  /** For a message that nothing can make up for: a passing failure never ends it. `TooEarly` still does. */
  keepTrying?: boolean;
  /** Tells whoever is waiting that the message was given up. `payload` is unchecked, and absent if it was not JSON. */
  refuse?(error: ParleyError, payload: unknown, delivery: Delivery): Promise<Outgoing[]> | Outgoing[];
}

export interface Handling<T> extends HandlerOptions {
  link: Link;
  log: Logger;
  service: string;
  subject: Subject<T>;
  handler: Handler<T>;
  publish(message: Outgoing): Promise<void>;
  /** Makes the streams and buckets again, should one have been deleted. */
  provision?(): Promise<void>;
}

export type Outcome = { is: 'handled' | 'dead' } | { is: 'retried'; delay: number; isWaiting?: boolean };

/** Takes one delivery to its outcome. It never throws. */
export async function handle<T>(
  handling: Handling<T>,
  message: JsMsg,
  delivery: Delivery,
  attempt: number,
): Promise<Outcome> {
  const { link, log, service, subject, handler, maxBytes } = handling;
  const about = { subject: subject.filter, sequence: message.seq, attempt };
  const mayWait = Date.now() - Date.parse(delivery.at) < (handling.giveUpAfter ?? 0);
  let data = message.data;

  async function send(messages: Outgoing[]) {
    const outgoing = delivery.repeat ? asRepeats(messages) : messages;
    if (handling.ordered) for (const each of outgoing) await store(each);
    else await Promise.all(outgoing.map(store));
  }

  /** What was decided is never given up: a stream that is full or away holds the work back until it takes it. */
  async function store(outgoing: Outgoing): Promise<void> {
    for (let { repeat } = outgoing; ; repeat = true) {
      try {
        return await handling.publish({ ...outgoing, repeat });
      } catch (error) {
        if (link.nc.isClosed()) throw error;
        log.warn(
          { ...about, stream: outgoing.stream, reason: reasonOf(error) },
          'a message is not stored yet; trying again',
        );
        await repair(handling, error);
        await sleep(1000, undefined, { signal: delivery.signal });
      }
    }
  }

  function retry(error: unknown): Outcome {
    if (delivery.signal.aborted) return { is: 'retried', delay: 0 };
    if (error instanceof NoRoom) return { is: 'retried', delay: error.delay, isWaiting: true };
    log[error instanceof TooEarly ? 'debug' : 'warn']({ ...about, reason: reasonOf(error) }, 'message will be retried');
    return { is: 'retried', delay: retryDelay(attempt), isWaiting: error instanceof TooEarly };
  }

  async function giveUp(error: ParleyError): Promise<Outcome> {
    const letter = subjects.deadLetter.message({
      service,
      subject: message.subject,
      stream: subject.stream,
      sequence: message.seq,
      code: error.code,
      reason: error.cause ? `${error.message} Last error: ${reasonOf(error.cause)}` : error.message,
      body_base64: Buffer.from(data).toString('base64'),
      received_at: delivery.at,
    });
    await send([letter]);
    await send((await handling.refuse?.(error, payloadOf(tryParse(Buffer.from(data).toString())), delivery)) ?? []);
    log.warn({ ...about, code: error.code }, 'message went to the dead letters');
    return { is: 'dead' };
  }

  try {
    data = await unpack(link, data, message.headers);
    if (maxBytes) refuseLarger(data.length, maxBytes);
    const payload = subject.read(maxBytes ? parseJson(data) : parseBusJson(data), message.subject);
    // Only a message whose handler keeps killing its process gets this far.
    if (attempt > 2 * MAX_ATTEMPTS && !mayWait && !handling.keepTrying) throw exhausted(undefined);
    await send(await handler(payload, delivery));
    return { is: 'handled' };
  } catch (error) {
    if (error instanceof ParleyError) return giveUp(error).catch(retry);
    await repair(handling, error);
    if (handling.keepTrying && !(error instanceof TooEarly)) return retry(error);
    if (attempt < MAX_ATTEMPTS || mayWait || delivery.signal.aborted) return retry(error);
    return giveUp(error instanceof TooEarly ? error.ifNever : exhausted(error)).catch(retry);
  }
}

export async function repair({ provision }: Pick<Handling<unknown>, 'provision'>, error: unknown): Promise<void> {
  if (isStreamMissing(error)) await provision?.().catch(() => {});
}

function exhausted(cause: unknown): ParleyError {
  const message =
    'The message kept failing and was set aside. Send it again, or ask an operator to check the dead letters.';
  return new ParleyError('retries_exhausted', message, { cause });
}
