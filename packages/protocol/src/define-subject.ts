import { z } from 'zod';
import { ParleyError } from './errors.ts';
import { deriveId, encodeId } from './ids.ts';
import { asText, isObject, parseAs } from './parse.ts';

const UUID_LENGTH = 36;

/** A message that a decision wants stored. Making one sends nothing. */
export interface Outgoing {
  stream: string;
  subject: string;
  /** Its `Nats-Msg-Id`. It derives from the payload, so a repeated decision makes the same message. */
  id: string;
  /** The envelope's category. A message without one is written bare. */
  category?: string;
  payload: object;
  /** No earlier copy of it can be older than this. It shortens the search for one on a subject that many share. */
  since?: string;
  /** Above the payload limit, a copy without its long texts stands beside the reference, for plain readers. */
  abridge?: boolean;
  /** It may have been published before, so the stream is checked first. */
  repeat?: boolean;
  /** Its subject takes one message. The server refuses a second for as long as it keeps the first. */
  once?: boolean;
  /** The trace that it belongs to, where that is not the running handler's. */
  traceparent?: string;
}

/** A family of subjects: what travels there, and under which address. */
export interface Subject<T> {
  stream: string;
  prefix: string;
  filter: string;
  /** The last part of a consumer's name. */
  port: string;
  schema: z.ZodType<T>;
  categories: string[];
  message(payload: T): Outgoing;
  /** Reads an enveloped or bare body that arrived on `subject`, or throws a final error. */
  read(body: unknown, subject: string): T;
}

interface SubjectDefinition<T> {
  stream: string;
  prefix: string;
  port?: string;
  schema: z.ZodType<T>;
  /** The envelope categories that are read. The first is written, unless `category` says otherwise. */
  categories: [string, ...string[]];
  category?(payload: T): string;
  /** The ids that follow the prefix, unencoded. */
  ids(payload: T): string[];
  /** What follows the prefix, where that is not each id encoded. */
  tail?(payload: T): string;
  /** Replaces the rule that a subject must spell the payload's ids, encoded or as they are. */
  agrees?(tail: string, payload: T): boolean;
  messageId(payload: T): string;
  since?(payload: T): string | undefined;
  abridge?: boolean;
  once?: boolean;
  /** It is written with no envelope. */
  bare?: boolean;
}

export function defineSubject<T>(definition: SubjectDefinition<T>): Subject<T> {
  const { stream, prefix, schema, categories, ids } = definition;
  const encoded = (payload: T) => ids(payload).map(encodeId).join('.');
  const tailOf = definition.tail ?? encoded;
  const agrees =
    definition.agrees ??
    ((tail, payload) => tail === encoded(payload) || tail === tailOf(payload) || tail === ids(payload).join('.'));
  let compiled: z.ZodType<T> | undefined;

  return {
    stream,
    prefix,
    schema,
    categories,
    filter: `${prefix}.>`,
    port: definition.port ?? prefix.replaceAll('.', '-'),
    message: (payload) => ({
      stream,
      subject: `${prefix}.${tailOf(payload)}`,
      id: definition.messageId(payload),
      category: definition.bare ? undefined : (definition.category?.(payload) ?? categories[0]),
      payload: payload as object,
      since: definition.since?.(payload),
      abridge: definition.abridge,
      once: definition.once,
    }),
    read(body, subject) {
      if (isEnvelope(body) && !categories.includes(asText(body.type.category))) {
        throw new ParleyError('invalid_message', `The envelope's type.category must be ${categories.join(' or ')}.`);
      }
      compiled ??= z.compile(schema);
      const payload = parseAs(compiled, payloadOf(body));
      if (agrees(subject.slice(prefix.length + 1), payload)) return payload;
      throw new ParleyError(
        'subject_mismatch',
        `The message came on ${subject}, but its ids belong on ${prefix}.${encoded(payload)}. Make the two agree.`,
      );
    },
  };
}

function isEnvelope(body: unknown): body is { type: Record<string, unknown>; payload: unknown } {
  return isObject(body) && isObject(body.type) && 'payload' in body;
}

export function payloadOf(body: unknown): unknown {
  return isEnvelope(body) ? body.payload : body;
}

/** The body to publish for a message. */
export function bodyOf({ id, category, payload }: Outgoing, source: string, now: number): object {
  if (!category) return payload;
  return {
    id: id.length === UUID_LENGTH ? id : deriveId(id),
    type: { domain: 'agentic', category, version: 'v1' },
    payload,
    meta: { created_at: now, received_at: now, source },
  };
}
