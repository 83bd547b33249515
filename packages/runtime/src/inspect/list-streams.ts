import type { ConsumerInfo, StreamInfo } from '@nats-io/jetstream';
import { buckets, ledgers, streamOf, streams } from '@parley/protocol';
import type { Link } from '../bus/link.ts';
import { BODIES_STREAM } from '../logins/uses.ts';

/** Every stream that a mesh may have. An account can hold others, which are none of Parley's business. */
const MESH_STREAMS: string[] = [
  ...Object.keys(streams),
  ...Object.values(buckets).map(streamOf),
  ...Object.values(ledgers).map(({ name }) => name),
  BODIES_STREAM,
];

export interface Listed extends StreamInfo {
  /** The durable ones. Others last only as long as their process. */
  consumers: ConsumerInfo[];
}

/** The mesh's streams that exist, in the order of `MESH_STREAMS`. */
export async function listStreams({ jsm }: Link): Promise<Listed[]> {
  const found = new Map<string, StreamInfo>();
  for await (const info of jsm.streams.list()) found.set(info.config.name, info);
  return Promise.all(
    MESH_STREAMS.flatMap((name) => found.get(name) ?? []).map(async (info) => {
      const consumers: ConsumerInfo[] = [];
      for await (const consumer of info.state.consumer_count ? jsm.consumers.list(info.config.name) : []) {
        if (consumer.config.durable_name) consumers.push(consumer);
      }
      return { ...info, consumers: consumers.sort((a, b) => a.name.localeCompare(b.name)) };
    }),
  );
}
