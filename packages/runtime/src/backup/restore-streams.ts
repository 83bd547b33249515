import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { nanos } from '@nats-io/transport-node';
import { ParleyError, reasonOf, subjects } from '@parley/protocol';
import { isNoResponders, type Link } from '../bus/link.ts';
import type { NatsSettings } from '../config/nats-settings.ts';
import { listStreams } from '../inspect/list-streams.ts';
import { BODIES_STREAM } from '../logins/uses.ts';
import type { SavedStream } from './backup-folder.ts';
import { isHeld } from './hold-consumers.ts';
import { chunkBytes, type Described, sendSnapshot } from './snapshot-api.ts';
import { isBeingRestored, RESTORING } from './unfinished-restore.ts';

/** A running restore answers here, which tells it from one that was cut off. */
const RUNNING = 'restore.running';

/** A cluster sets up the consumers after it has answered. */
const CONSUMERS_MS = 30_000;

export interface Restoring {
  dir: string;
  streams: SavedStream[];
  limits: Pick<NatsSettings, 'replicas' | 'retention'>;
  /** Puts back what is not in NATS. It runs once the streams are in, and before a mesh may start. */
  finish(): void;
  onNote(note: string): void;
  onBytes(stream: string, bytes: number, isDone: boolean): void;
}

/** Puts a backup's streams into a server that holds no mesh. After a failure or a crash it can be run again. */
export async function restoreStreams(link: Link, restoring: Restoring): Promise<void> {
  const { nc, jsm } = link;
  if ((restoring.limits.replicas ?? 1) > 1 && !nc.info?.cluster)
    throw new ParleyError('invalid_config', 'nats.replicas is above 1, and NATS is no cluster. Change one of them.');
  await refuseRival(link);
  const answering = nc.subscribe(RUNNING, { callback: (_, message) => void message.respond() });
  try {
    await clear(link, restoring);
    for (const stream of markedFirst(restoring.streams)) await send(link, stream, restoring);
    await wakeConsumers(link, restoring.streams);
    restoring.finish();
    const { [RESTORING]: _, ...metadata } = (await jsm.streams.info(BODIES_STREAM)).config.metadata ?? {};
    await jsm.streams.update(BODIES_STREAM, { metadata });
  } finally {
    answering.unsubscribe();
  }
}

const markedFirst = <T extends { config: { name: string } }>(streams: T[]) =>
  streams.toSorted((a, b) => Number(b.config.name === BODIES_STREAM) - Number(a.config.name === BODIES_STREAM));

async function refuseRival({ nc }: Link): Promise<void> {
  const isAlone = await nc.request(RUNNING, undefined, { timeout: 3000 }).then(() => false, isNoResponders);
  if (!isAlone)
    throw new ParleyError('unavailable', 'Another restore into this server is running. Wait for it, or end it.');
}

/** Removes what an unfinished restore left, and streams that were made and never used. Anything else is refused. */
async function clear(link: Link, { onNote }: Restoring): Promise<void> {
  const existing = await listStreams(link);
  const used = existing.filter(({ state }) => state.last_seq > 0 || state.consumer_count > 0);
  if (existing.some(isBeingRestored)) onNote('An earlier restore was cut off. Starting again.');
  else if (used.length) {
    const names = used.slice(0, 3).map(({ config }) => config.name);
    const remedy = 'Stop every service, and restore into a new data directory, or a server or account with no mesh';
    throw new ParleyError(
      'unavailable',
      `NATS is not empty: a mesh has used ${names.join(', ')}${used.length > 3 ? ' and more' : ''}. ${remedy}.`,
    );
  }
  for (const { config } of markedFirst(existing).reverse()) await link.jsm.streams.delete(config.name);
}

function configFor({ config }: SavedStream, { replicas = 1, retention }: Restoring['limits']): Described['config'] {
  // Placement names the servers of the old cluster, and the new server writes its own `_nats` entries.
  const { placement: _, ...kept } = config;
  const own = Object.entries(config.metadata ?? {}).filter(([key]) => !key.startsWith('_nats.'));
  const ages = retention && config.max_age && config.name !== subjects.toolAnnounce.stream;
  return {
    ...kept,
    num_replicas: replicas,
    // Set now, and not by the first service: the server drops what is too old as soon as it has the stream.
    max_age: ages ? nanos(retention) : config.max_age,
    metadata: { ...Object.fromEntries(own), ...(config.name === BODIES_STREAM && { [RESTORING]: 'true' }) },
  };
}

async function send({ nc }: Link, stream: SavedStream, { dir, limits, onBytes }: Restoring): Promise<void> {
  const { name } = stream.config;
  let bytes = 0;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of createReadStream(join(dir, stream.file), { highWaterMark: chunkBytes(nc) })) {
      yield chunk;
      bytes += chunk.length;
      onBytes(name, bytes, false);
    }
  }
  try {
    await sendSnapshot(nc, { config: configFor(stream, limits), state: stream.state }, chunks());
  } catch (cause) {
    const remedy = "Check the server's version, storage limits and log, and run parley restore again";
    throw new ParleyError('unavailable', `${name} could not be restored (${reasonOf(cause)}). ${remedy}.`, { cause });
  }
  onBytes(name, bytes, true);
}

/** Waits until the server has all that the backup lists, and ends the pause under which the consumers were copied. */
async function wakeConsumers(link: Link, streams: SavedStream[]): Promise<void> {
  for (const deadline = Date.now() + CONSUMERS_MS; ; await sleep(100)) {
    const listed = await listStreams(link);
    const missing = streams.flatMap(({ config: { name }, state, consumers }) => {
      const now = listed.find(({ config }) => config.name === name);
      if (!now || now.state.last_seq < state.last_seq) return `the end of ${name}`;
      return consumers.flatMap((each) =>
        now.consumers.some((has) => has.name === each) ? [] : `the consumer ${each}`,
      );
    });
    if (!missing.length) {
      const held = listed.flatMap(({ consumers }) => consumers).filter(isHeld);
      await Promise.all(held.map(({ stream_name, name }) => link.jsm.consumers.resume(stream_name, name)));
      return;
    }
    if (Date.now() < deadline) continue;
    const remedy = "Check the server's log, and run parley restore again, with another backup if it fails alike";
    throw new ParleyError('unavailable', `After the restore, NATS lacks ${missing.join(', ')}. ${remedy}.`);
  }
}
