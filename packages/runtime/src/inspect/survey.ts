import { setTimeout as sleep } from 'node:timers/promises';
import { millis } from '@nats-io/transport-node';
import { isBeingRestored } from '../backup/unfinished-restore.ts';
import type { Link } from '../bus/link.ts';
import { type Listed, listStreams } from './list-streams.ts';

/** A consumer asks for nothing in the moment between two pulls, so it is looked at twice. */
const SECOND_LOOK_MS = 100;

export interface StreamFacts {
  name: string;
  messages: number;
  bytes: number;
  last_seq: number;
  /** These two are absent where there is no limit. */
  max_bytes?: number;
  max_age_ms?: number;
  replicas: number;
  /** The servers whose copy is offline or behind. */
  lagging: string[];
  has_leader: boolean;
  /** It is in memory, or acknowledges before it writes, whatever the server's own setting. */
  is_volatile: boolean;
}

export interface ConsumerFacts {
  name: string;
  stream: string;
  /** Not delivered yet. */
  backlog: number;
  /** Delivered and not acknowledged. */
  in_hand: number;
  is_pulling: boolean;
  paused_until?: string;
}

export interface Survey {
  server: { name: string; version: string; cluster?: string };
  /** The account's, with its limit if it has one. */
  storage: { bytes: number; max_bytes?: number };
  is_being_restored: boolean;
  streams: StreamFacts[];
  consumers: ConsumerFacts[];
}

const limit = (value: number) => (value > 0 ? value : undefined);

/** What NATS says of the mesh. It changes nothing. */
export async function survey(link: Link): Promise<Survey> {
  const earlier = (await listStreams(link)).flatMap(consumersOf).filter(({ is_pulling }) => is_pulling);
  await sleep(SECOND_LOOK_MS);
  const [listed, account] = await Promise.all([listStreams(link), link.jsm.getAccountInfo()]);
  const { server_name: name = '', version = '', cluster } = link.nc.info ?? {};
  return {
    server: { name, version, cluster },
    storage: { bytes: account.storage, max_bytes: limit(account.limits.max_storage) },
    is_being_restored: listed.some(isBeingRestored),
    streams: listed.map(factsOf),
    consumers: listed.flatMap(consumersOf).map((consumer) => ({
      ...consumer,
      is_pulling: consumer.is_pulling || earlier.some((each) => each.name === consumer.name),
    })),
  };
}

function factsOf({ config, state, cluster }: Listed): StreamFacts {
  return {
    name: config.name,
    messages: state.messages,
    bytes: state.bytes,
    last_seq: state.last_seq,
    max_bytes: limit(config.max_bytes),
    max_age_ms: limit(millis(config.max_age)),
    replicas: config.num_replicas,
    lagging: (cluster?.replicas ?? []).flatMap(({ name, current, offline }) => (offline || !current ? name : [])),
    has_leader: !cluster?.name || Boolean(cluster.leader),
    is_volatile: config.storage === 'memory' || config.persist_mode === 'async',
  };
}

function consumersOf({ consumers }: Listed): ConsumerFacts[] {
  return consumers.map((info) => ({
    name: info.name,
    stream: info.stream_name,
    backlog: info.num_pending,
    in_hand: info.num_ack_pending,
    is_pulling: info.num_waiting > 0 || Boolean(info.push_bound),
    paused_until: info.paused ? info.config.pause_until : undefined,
  }));
}
