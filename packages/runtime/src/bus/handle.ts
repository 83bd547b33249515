import type { JsMsg } from '@nats-io/jetstream';
import {
  NoRoom,
  type Outgoing,
  ParleyError,
  parseJson,
  payloadOf,
  reasonOf,
  refuseLarger,
  type Subject,
  subjects,
  TooEarly,
} from '@parley/protocol';
import type { Logger } from 'pino';
import { unpack } from './large-bodies.ts';
import type { Link } from './link.ts';
import { asRepeats, publish } from './publish.ts';

/** With the delays below, a message that keeps failing is given up after about a minute. */
const MAX_DELIVERIES = 20;
const retryDelay = (deliveries: number) => Math.min(5000, 10 * 2 ** deliveries);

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
  /** A larger body is refused unread. */
  maxBytes?: number;
  /** For a handler that throws `NoRoom`: a message is given up once it is this many milliseconds old, and no sooner. */
  giveUpAfter?: number;
  /** Tells whoever is waiting that the message was given up. `payload` is unchecked, and absent if it was not JSON. */
  refuse?(error: ParleyError, payload: unknown, delivery: Delivery): Promise<Outgoing[]> | Outgoing[];
}

export interface Handling<T> extends HandlerOptions {
  link: Link;
  log: Logger;
  service: string;
  subject: Subject<T>;
  handler: Handler<T>;
}

export type Outcome = { is: 'handled' | 'dead' } | { is: 'retried'; delay: number };

/** Takes one delivery to its outcome. It never throws. */
export async function handle<T>(handling: Handling<T>, message: JsMsg, delivery: Delivery): Promise<Outcome> {
  const { link, log, service, subject, handler, maxBytes = Number.POSITIVE_INFINITY } = handling;
  const { deliveryCount } = message.info;
  const about = { subject: subject.filter, sequence: message.seq, deliveries: deliveryCount };
  const mayWait = Date.now() - Date.parse(delivery.at) < (handling.giveUpAfter ?? 0);
  let data = message.data;

  async function send(messages: Outgoing[]) {
    const outgoing = delivery.repeat ? asRepeats(messages) : messages;
    if (handling.ordered) for (const each of outgoing) await publish(link, each, service);
    else await Promise.all(outgoing.map((each) => publish(link, each, service)));
  }

  function retry(error: unknown): Outcome {
    if (delivery.signal.aborted) return { is: 'retried', delay: 0 };
    if (error instanceof NoRoom) return { is: 'retried', delay: error.delay };
    log[error instanceof TooEarly ? 'debug' : 'warn']({ ...about, reason: reasonOf(error) }, 'message will be retried');
    return { is: 'retried', delay: retryDelay(deliveryCount) };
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
    await send((await handling.refuse?.(error, salvage(data), delivery)) ?? []);
    log.warn({ ...about, code: error.code }, 'message went to the dead letters');
    return { is: 'dead' };
  }

  try {
    data = await unpack(link, data, message.headers);
    refuseLarger(data.length, maxBytes);
    const payload = subject.read(parseJson(data), message.subject);
    // Only a message whose handler keeps killing its process gets this far.
    if (deliveryCount > 2 * MAX_DELIVERIES && !mayWait) throw exhausted(undefined);
    await send(await handler(payload, delivery));
    return { is: 'handled' };
  } catch (error) {
    if (error instanceof ParleyError) return giveUp(error).catch(retry);
    if (deliveryCount < MAX_DELIVERIES || mayWait || delivery.signal.aborted) return retry(error);
    return giveUp(error instanceof TooEarly ? error.ifNever : exhausted(error)).catch(retry);
  }
}

function exhausted(cause: unknown): ParleyError {
  const message =
    'The message kept failing and was set aside. Send it again, or ask an operator to check the dead letters.';
  return new ParleyError('retries_exhausted', message, { cause });
}

function salvage(data: Uint8Array): unknown {
  try {
    return payloadOf(JSON.parse(Buffer.from(data).toString()));
  } catch {
    return undefined;
  }
}
