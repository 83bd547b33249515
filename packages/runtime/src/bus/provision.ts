import { setTimeout as sleep } from 'node:timers/promises';
import { JetStreamApiCodes, type StreamConfig } from '@nats-io/jetstream';
import { Kvm } from '@nats-io/kv';
import { Objm } from '@nats-io/obj';
import { nanos, TimeoutError } from '@nats-io/transport-node';
import {
  ANNOUNCEMENT_MS,
  type Bucket,
  buckets,
  DAY_MS,
  LARGE_BODIES,
  ParleyError,
  reasonOf,
  streamOf,
  streams,
} from '@parley/protocol';
import { BODIES_STREAM, type Streams } from '../logins/uses.ts';
import { hasCode, type Link } from './link.ts';

export const DEFAULT_RETENTION_MS = 7 * DAY_MS;

export const retentionOf = ({ retention }: Limits) => retention ?? DEFAULT_RETENTION_MS;

/** In a stream's metadata. The time of creation cannot serve, because an update and a restart can change it. */
export const STREAM_ID = 'parley_stream_id';

// JetStream's error codes that the client has no name for.
const TOO_FEW_PEERS = 10005;
const CLUSTER_UNAVAILABLE = 10008;
const STREAM_NAME_IN_USE = 10058;

export const CLUSTER_PATIENCE_MS = 30_000;

const OWN_LIMITS: Record<string, Partial<StreamConfig>> = {
  TOOL_CATALOG: { max_age: nanos(ANNOUNCEMENT_MS), max_msgs_per_subject: 1 },
};

interface Limits {
  retention?: number;
  replicas?: number;
}

/**
 * Creates the streams and buckets that are missing. In those that exist it adds missing subjects and applies the limits
 * that are set, and leaves the rest as the operator made it. Any number of processes may do this at once. With
 * `only`, it does no more than that login may.
 */
export async function provision(link: Link, limits: Limits, only?: Streams): Promise<void> {
  const retention = retentionOf(limits);
  const { replicas = 1 } = limits;
  const kv = new Kvm(link.js);
  const objects = new Objm(link.js);
  const copies = limits.replicas ? { num_replicas: replicas } : {};
  const age = (config: StreamConfig) => (limits.retention || !config.max_age ? { max_age: nanos(retention) } : {});
  async function setUp(name: string, wanted: Wanted): Promise<void> {
    if (only && !only.used.has(name)) return;
    const mayUpdate = !only || only.kept.has(name);
    await ensure(link, name, mayUpdate ? wanted : { ...wanted, update: () => ({}) });
  }

  await Promise.all([
    ...Object.entries(streams).map(([name, subjects]) =>
      setUp(name, {
        create: () =>
          link.jsm.streams.add({
            name,
            subjects: [...subjects],
            max_age: nanos(retention),
            num_replicas: replicas,
            metadata: { [STREAM_ID]: crypto.randomUUID() },
            ...OWN_LIMITS[name],
          }),
        update: (config) => ({
          subjects: covering(config.subjects, subjects),
          ...age(config),
          ...copies,
          ...OWN_LIMITS[name],
        }),
      }),
    ),
    ...Object.values(buckets).map((bucket: Bucket) =>
      setUp(streamOf(bucket), {
        create: () =>
          kv.create(bucket.name, {
            history: bucket.history,
            replicas,
            // A direct read may be answered by a follower that is behind.
            allow_direct: false,
            ...(bucket.maxBytes ? { max_bytes: bucket.maxBytes } : { ttl: retention }),
          }),
        update: (config) => ({ ...(bucket.maxBytes ? {} : age(config)), ...copies }),
      }),
    ),
    setUp(BODIES_STREAM, {
      create: () => objects.create(LARGE_BODIES, { ttl: nanos(retention), replicas }),
      update: (config) => ({ ...age(config), ...copies }),
    }),
  ]);
}

/** Lets every handler that misses a stream ask for it: they share one run, and a run that failed is a problem until one works. */
export function keepProvisioned(link: Link, limits: Limits, only?: Streams) {
  let running: Promise<void> | undefined;
  let problem: string | undefined;

  function run(): Promise<void> {
    running ??= provision(link, limits, only)
      .then(
        () => {
          problem = undefined;
        },
        (error) => {
          problem = reasonOf(error);
          throw error;
        },
      )
      .finally(() => {
        running = undefined;
      });
    return running;
  }

  return {
    provision: run,
    problem(): string | undefined {
      if (problem) run().catch(() => {});
      return problem;
    },
  };
}

interface Wanted {
  create(): Promise<unknown>;
  update(existing: StreamConfig): Partial<StreamConfig>;
}

export async function ensure({ nc, jsm }: Link, name: string, wanted: Wanted): Promise<void> {
  for (const deadline = Date.now() + CLUSTER_PATIENCE_MS; ; await sleep(200)) {
    try {
      return await createOrUpdate(jsm, name, wanted);
    } catch (cause) {
      if (nc.info?.cluster && isUnsettled(cause) && Date.now() < deadline) continue;
      const remedy = "Check the server's JetStream limits, and that no other stream takes its subjects";
      throw new ParleyError('unavailable', `Cannot set up the stream ${name} (${reasonOf(cause)}). ${remedy}.`, {
        cause,
      });
    }
  }
}

/** Whether this is how a cluster fails while it, or a stream that was just created in it, has no leader yet. */
export const isUnsettled = (error: unknown) =>
  error instanceof TimeoutError ||
  hasCode(error, TOO_FEW_PEERS, CLUSTER_UNAVAILABLE, STREAM_NAME_IN_USE, JetStreamApiCodes.StreamNotFound);

async function createOrUpdate(jsm: Link['jsm'], name: string, wanted: Wanted): Promise<void> {
  const { config } = await jsm.streams.info(name).catch(async (error) => {
    if (!hasCode(error, JetStreamApiCodes.StreamNotFound)) throw error;
    // Another process may be creating it too: what counts is that it exists afterwards.
    await wanted.create().catch((failure) => jsm.streams.info(name).catch(() => Promise.reject(failure)));
    return jsm.streams.info(name);
  });
  const updated = { ...config, ...wanted.update(config) };
  if (JSON.stringify(updated) !== JSON.stringify(config)) await jsm.streams.update(name, updated);
}

/** The existing subjects, plus each wanted one that they do not already capture. */
function covering(existing: string[], wanted: readonly string[]): string[] {
  const captures = (wide: string, subject: string) => wide.endsWith('>') && subject.startsWith(wide.slice(0, -1));
  const missing = wanted.filter((subject) => !existing.some((wide) => captures(wide, subject)));
  return [...existing.filter((subject) => !missing.some((wide) => captures(wide, subject))), ...missing];
}
