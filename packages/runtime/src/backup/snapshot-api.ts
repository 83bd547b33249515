import { createInbox, type NatsConnection } from '@nats-io/transport-node';
import { z } from 'zod';
import { within } from '../within.ts';

const CHUNK_BYTES = 128 * 1024;
const SILENCE_MS = 30_000;

/** The server reads a whole stream before it begins a snapshot, and after it has had the last of one. */
const READING_MS = 10 * 60_000;

/** A stream as the server describes it. Only what Parley reads is named, and the rest goes back as it came. */
export const Described = z.object({
  config: z.looseObject({
    name: z.string(),
    max_age: z.number(),
    num_replicas: z.int(),
    metadata: z.record(z.string(), z.string()).optional(),
  }),
  state: z.looseObject({ messages: z.int(), last_seq: z.int() }),
});
export type Described = z.infer<typeof Described>;

const Answer = z.looseObject({ error: z.object({ description: z.string() }).optional() });

export const chunkBytes = (nc: NatsConnection) => Math.min(CHUNK_BYTES, nc.info?.max_payload ?? CHUNK_BYTES);

async function ask(nc: NatsConnection, subject: string, body: string | Uint8Array, timeout: number): Promise<unknown> {
  const reply = await nc.request(subject, body, { timeout });
  const text = reply.string();
  if (text.startsWith('-ERR')) throw new Error(text.slice('-ERR'.length).trim());
  const answer = Answer.parse(text ? JSON.parse(text) : {});
  if (answer.error) throw new Error(answer.error.description);
  return answer;
}

/** Passes on a stream's snapshot, which keeps sequence numbers, times and consumers. The client has no call for this. */
export async function takeSnapshot(
  nc: NatsConnection,
  stream: string,
  onChunk: (chunk: Uint8Array) => void,
): Promise<Described> {
  const deliver_subject = createInbox();
  const connection = nc.info?.client_id;
  const subscription = nc.subscribe(deliver_subject);
  try {
    const request = JSON.stringify({ deliver_subject, chunk_size: chunkBytes(nc), jsck: true });
    const described = Described.parse(await ask(nc, `$JS.API.STREAM.SNAPSHOT.${stream}`, request, READING_MS));
    const chunks = subscription[Symbol.asyncIterator]();
    for (let count = 1; ; count++) {
      const next = await within(SILENCE_MS, chunks.next());
      // Chunks are not sent again, so a snapshot that lost one would only be found out by a restore.
      if (!next || next.done || nc.info?.client_id !== connection) throw new Error('the transfer broke off');
      const { data, headers, reply } = next.value;
      if (headers && headers.code >= 300) throw new Error(headers.description);
      if (!data.length) return described;
      if (reply && !reply.endsWith(`.${count}`)) throw new Error('a part of it was lost on the way');
      onChunk(data);
      if (reply) nc.publish(reply);
    }
  } finally {
    subscription.unsubscribe();
  }
}

/** Makes a stream from its snapshot. The stream holds nothing until the server has had the whole. */
export async function sendSnapshot(
  nc: NatsConnection,
  described: Described,
  chunks: AsyncIterable<Uint8Array>,
): Promise<void> {
  const opened = await ask(
    nc,
    `$JS.API.STREAM.RESTORE.${described.config.name}`,
    JSON.stringify(described),
    SILENCE_MS,
  );
  const { deliver_subject } = z.object({ deliver_subject: z.string() }).parse(opened);
  for await (const chunk of chunks) await ask(nc, deliver_subject, chunk, SILENCE_MS);
  await ask(nc, deliver_subject, '', READING_MS);
}
