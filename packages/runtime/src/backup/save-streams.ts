import { setTimeout as sleep } from 'node:timers/promises';
import { buckets, ledgers, ParleyError, reasonOf, streamOf, subjects } from '@parley/protocol';
import type { Link } from '../bus/link.ts';
import { type Listed, listStreams } from '../inspect/list-streams.ts';
import { BODIES_STREAM } from '../logins/uses.ts';
import { type SavedStream, writePart } from './backup-folder.ts';
import { holdConsumers } from './hold-consumers.ts';
import { takeSnapshot } from './snapshot-api.ts';
import { refuseUnfinishedRestore } from './unfinished-restore.ts';

const SETTLE_MS = 100;

/** The log before its content, which is always stored first. */
const AUDIT: string[] = [ledgers.auditLog.name, ledgers.auditContent.name];

/** No message follows from these, and callers and clocks write to them even while every consumer is paused. */
const SELF_CONTAINED = [
  buckets.partnerRates,
  buckets.usedAssertions,
  buckets.leases,
  buckets.registrations,
  buckets.oasfRecords,
].map(streamOf);
const STATE = Object.values(buckets)
  .map(streamOf)
  .filter((name) => !SELF_CONTAINED.includes(name));

export interface Saving {
  dir: string;
  /** Milliseconds after which no further try is begun. */
  patience: number;
  signal: AbortSignal;
  onNote(note: string): void;
  onBytes(stream: string, bytes: number, isDone: boolean): void;
}

/** Changes when work is done: a decision is stored, or a message is handed out or acknowledged. */
function workIn({ config, state, consumers }: Listed): string {
  const places = consumers.map(({ name, delivered, num_ack_pending }) => [
    name,
    delivered.consumer_seq,
    num_ack_pending,
  ]);
  return JSON.stringify([STATE.includes(config.name) && state.last_seq, places]);
}

const contentOf = (stream: Listed) => `${stream.state.last_seq} ${stream.state.messages} ${workIn(stream)}`;

const workedOn = (before: Listed[], after: Listed[]) =>
  after
    .filter((now) => !before.some((then) => then.config.name === now.config.name && workIn(then) === workIn(now)))
    .map(({ config }) => config.name);

/**
 * Copies the mesh's streams as a crash might have left them, which the rules of the bus make safe.
 *
 * No order of copying gives that, because messages cause state and state causes messages. So consumers are paused, and
 * the copies count only if no work was done from before the first until after the last. A message that arrives meanwhile
 * has had no effect, so it may be in the copy or not. The audit log only follows the others, and goes first.
 */
export async function saveStreams(link: Link, saving: Saving): Promise<SavedStream[]> {
  const { patience, signal, onNote } = saving;
  await refuseUnfinishedRestore(link);
  const listed = await listStreams(link);
  if (!listed.length) throw new ParleyError('not_found', 'NATS holds no mesh. Check nats.url and its login.');

  const saved = new Map<string, { stream: SavedStream; content: string }>();
  async function save(stream: Listed): Promise<void> {
    const { name } = stream.config;
    const content = contentOf(stream);
    if (saved.get(name)?.content !== content) saved.set(name, { content, stream: await copy(link, stream, saving) });
  }
  const list = async () => (await listStreams(link)).filter(({ config }) => !AUDIT.includes(config.name));
  // A body is stored before the message that refers to it, so it is looked for only after that was copied.
  const isBodies = ({ config }: Listed) => config.name === BODIES_STREAM;

  const hold = holdConsumers(link);
  try {
    // An erasure would take out of the sources what this copy of the log has yet to record.
    await hold.add(listed.find(({ config }) => config.name === subjects.auditErase.stream)?.consumers ?? []);
    for (const stream of listed.filter(({ config }) => AUDIT.includes(config.name))) await save(stream);

    onNote('Pausing the consumers. Messages are still accepted, and are handled afterwards.');
    const deadline = Date.now() + patience;
    for (let earlier = await list(); ; ) {
      await hold.add(earlier.flatMap(({ consumers }) => consumers));
      await sleep(SETTLE_MS);
      signal.throwIfAborted();
      let later = await list();
      let busy = workedOn(earlier, later);
      if (!busy.length) {
        earlier = later;
        for (const stream of earlier.filter((each) => !isBodies(each))) await save(stream);
        for (const stream of (await list()).filter(isBodies)) await save(stream);
        later = await list();
        busy = workedOn(earlier, later);
        if (!busy.length) return [...saved.values()].map(({ stream }) => stream);
        onNote(`Work was finished in ${busy.join(', ')} meanwhile. Copying what changed again.`);
      }
      if (Date.now() > deadline) {
        const remedy = 'Raise --timeout, or stop the services for the backup';
        throw new ParleyError('timeout', `The mesh did not come to rest: ${busy.join(', ')} kept changing. ${remedy}.`);
      }
      earlier = later;
    }
  } finally {
    await hold.release();
  }
}

async function copy({ nc }: Link, { config, consumers }: Listed, saving: Saving): Promise<SavedStream> {
  const { name } = config;
  const { dir, signal, onBytes } = saving;
  let bytes = 0;
  try {
    const part = await writePart(dir, `${name}.snapshot`, (write) =>
      takeSnapshot(nc, name, (chunk) => {
        signal.throwIfAborted();
        write(chunk);
        bytes += chunk.length;
        onBytes(name, bytes, false);
      }),
    );
    onBytes(name, bytes, true);
    return { ...part, consumers: consumers.map((consumer) => consumer.name) };
  } catch (cause) {
    signal.throwIfAborted();
    const remedy = 'Check the disk, and that NATS is healthy and keeps the stream in files, then try again';
    throw new ParleyError('unavailable', `${name} could not be copied (${reasonOf(cause)}). ${remedy}.`, { cause });
  }
}
