import { lastBlock } from '@parley/audit-sink';
import { ledgers, type SlimSession, subjects } from '@parley/protocol';
import {
  type Bus,
  type Config,
  type Link,
  querySlimSessions,
  type StreamFacts,
  type Survey,
  survey,
} from '@parley/runtime';
import { auditSettings, trailOn } from '../audit-trail.ts';
import { type ServiceState, serviceStates } from './service-states.ts';

export interface Status extends Survey {
  services: ServiceState[];
  dead_letters: number;
  /** Absent if no bridge is in the groups. */
  slim_groups?: SlimSession[];
  /** Absent if there is no log. `behind` counts the stored messages that it has not passed. */
  audit?: { records: number; behind: number };
}

export const streamNamed = ({ streams }: Survey, name: string) => streams.find((stream) => stream.name === name);

/** How the mesh stands. It writes nothing, and makes no stream that is missing. */
export async function readStatus(link: Link, bus: Bus, config: Config): Promise<Status> {
  const found = await survey(link);
  const services = serviceStates(config, found.consumers);
  // Only the replica that is in the groups has this service's own consumer, and only it answers.
  const isJoined = found.consumers.some(({ name, is_pulling }) => is_pulling && name.startsWith('slim-bridge-'));
  const [slim_groups, audit] = await Promise.all([
    isJoined ? querySlimSessions(bus) : undefined,
    readAudit(bus, config, found),
  ]);
  return {
    ...found,
    streams: found.streams.map((stream) => withOwnLimit(stream, config)),
    services,
    dead_letters: streamNamed(found, subjects.deadLetter.stream)?.messages ?? 0,
    slim_groups,
    audit,
  };
}

/** The audit streams raise their limit in NATS as they grow, up to the one that is configured. */
function withOwnLimit(stream: StreamFacts, config: Config): StreamFacts {
  const { max_log_mb, max_content_mb } = auditSettings(config);
  const limits: Record<string, number> = {
    [ledgers.auditLog.name]: max_log_mb,
    [ledgers.auditContent.name]: max_content_mb,
  };
  const megabytes = limits[stream.name];
  return megabytes && stream.max_bytes
    ? { ...stream, max_bytes: Math.max(stream.max_bytes, megabytes * 2 ** 20) }
    : stream;
}

async function readAudit(bus: Bus, config: Config, found: Survey): Promise<Status['audit']> {
  if (!streamNamed(found, ledgers.auditLog.name)?.has_leader) return undefined;
  const { size = 0, cursors = {} } = (await lastBlock(trailOn(bus, config).blocks)) ?? {};
  const behind = Object.entries(cursors).reduce(
    (sum, [name, { seq }]) => sum + Math.max(0, (streamNamed(found, name)?.last_seq ?? 0) - seq),
    0,
  );
  return { records: size, behind };
}
