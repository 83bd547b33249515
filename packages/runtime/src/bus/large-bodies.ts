import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Objm, setSha256Backend } from '@nats-io/obj';
import { headers, type MsgHdrs } from '@nats-io/transport-node';
import { LARGE_BODIES, ParleyError, refuseLarger } from '@parley/protocol';
import type { Link } from './link.ts';
import { askRelay, RELAYED } from './relay.ts';

// The default is written in JavaScript, for browsers.
setSha256Backend('native');

export const REFERENCE = 'Parley-Body';

/** Headers count towards the server's payload limit. */
const HEADER_ROOM = 8 * 1024;

const LONG_TEXT = 4096;

/** With their pauses, these take about three seconds. */
const CLUSTER_ATTEMPTS = 6;

export const payloadRoom = ({ nc }: Link) => (nc.info?.max_payload ?? 2 ** 20) - HEADER_ROOM;

const shortened = (body: object, note: string) =>
  Buffer.from(
    JSON.stringify(body, (_, value) => (typeof value === 'string' && value.length > LONG_TEXT ? note : value)),
  );

/** Serialises a body. One that the server would refuse goes to the object store, and a reference takes its place. */
export async function pack(
  link: Link,
  body: object,
  abridge = false,
): Promise<{ data: Uint8Array; headers: MsgHdrs; size: number }> {
  const data = Buffer.from(JSON.stringify(body));
  const packed = { data, headers: headers(), size: data.length };
  if (data.length <= payloadRoom(link)) return packed;
  // A channel with its own login cannot write to the object store.
  if (link.relay && abridge) return { ...packed, data: shortened(body, '[Too long for one message.]') };
  if (link.relay) refuseLarger(data.length, payloadRoom(link));

  const name = randomUUID();
  await (await new Objm(link.js).open(LARGE_BODIES)).putBlob({ name }, data);
  packed.headers.set(REFERENCE, name);
  const note = `[Too long for one message: read the object ${name} in ${LARGE_BODIES}.]`;
  const standIn = { ...(abridge && body), object_store: LARGE_BODIES, object_name: name };
  return { ...packed, data: shortened(standIn, note) };
}

/** The body that `pack` was given, as bytes. */
export async function unpack(link: Link, data: Uint8Array, header: MsgHdrs | undefined): Promise<Uint8Array> {
  const name = header?.get(REFERENCE);
  if (!name) return data;
  const body = await readBody(link, name);
  if (body) return body;
  throw new ParleyError('body_missing', `The message's body is no longer in ${LARGE_BODIES}. Send the message again.`);
}

export async function readBody(link: Link, name: string): Promise<Uint8Array | null> {
  if (!link.relay) return readObject(link, name);
  const parts: Uint8Array[] = [];
  for (let offset = 0; ; ) {
    const { data, headers: facts } = await askRelay(link, 'body', { name, offset });
    if (!facts?.has(RELAYED.size)) return null;
    parts.push(data);
    offset += data.length;
    if (offset >= Number(facts.get(RELAYED.size))) return Buffer.concat(parts);
  }
}

/** In a cluster, a follower that lacks the last part yet may serve the object, which the client then calls corrupt. */
async function readObject({ nc, js }: Link, name: string): Promise<Uint8Array | null> {
  const store = await new Objm(js).open(LARGE_BODIES);
  for (let attempt = 1; ; attempt++) {
    try {
      return await store.getBlob(name);
    } catch (error) {
      if (!nc.info?.cluster || nc.isClosed() || attempt === CLUSTER_ATTEMPTS) throw error;
      await sleep(50 * 2 ** attempt);
    }
  }
}
