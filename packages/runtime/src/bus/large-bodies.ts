import { randomUUID } from 'node:crypto';
import { Objm } from '@nats-io/obj';
import { headers, type MsgHdrs } from '@nats-io/transport-node';
import { LARGE_BODIES, ParleyError } from '@parley/protocol';
import type { Link } from './link.ts';

const REFERENCE = 'Parley-Body';

/** Headers count towards the server's payload limit. */
const HEADER_ROOM = 8 * 1024;

const LONG_TEXT = 4096;

/** Serialises a body. One that the server would refuse goes to the object store, and a reference takes its place. */
export async function pack(
  link: Link,
  body: object,
  abridge = false,
): Promise<{ data: Uint8Array; headers: MsgHdrs; size: number }> {
  const data = Buffer.from(JSON.stringify(body));
  const packed = { data, headers: headers(), size: data.length };
  if (data.length <= (link.nc.info?.max_payload ?? 2 ** 20) - HEADER_ROOM) return packed;

  const name = randomUUID();
  await (await new Objm(link.js).open(LARGE_BODIES)).putBlob({ name }, data);
  packed.headers.set(REFERENCE, name);
  const note = `[Too long for one message: read the object ${name} in ${LARGE_BODIES}.]`;
  const shorten = (_: string, value: unknown) => (typeof value === 'string' && value.length > LONG_TEXT ? note : value);
  const standIn = { ...(abridge && body), object_store: LARGE_BODIES, object_name: name };
  return { ...packed, data: Buffer.from(JSON.stringify(standIn, shorten)) };
}

/** The body that `pack` was given, as bytes. */
export async function unpack(link: Link, data: Uint8Array, header: MsgHdrs | undefined): Promise<Uint8Array> {
  const name = header?.get(REFERENCE);
  if (!name) return data;
  const body = await (await new Objm(link.js).open(LARGE_BODIES)).getBlob(name);
  if (body) return body;
  throw new ParleyError('body_missing', `The message's body is no longer in ${LARGE_BODIES}. Send the message again.`);
}
