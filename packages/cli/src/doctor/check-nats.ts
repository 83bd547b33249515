import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { counted, ledgers, tryParse } from '@parley/protocol';
import { type Config, readMeshFile, type StreamFacts } from '@parley/runtime';
import { z } from 'zod';
import { describeBytes, someOf } from '../amounts.ts';
import type { Status } from '../status/read-status.ts';
import { type Finding, findingsOf } from './finding.ts';

/** The release that Parley's tests run against. Connecting refuses one that is too old to work. */
const TESTED = '2.14.0';
const NEARLY_FULL = 0.8;
const FULL = 0.98;

const Flushing = z.object({ jetstream: z.object({ sync_interval: z.literal('always') }) });

const namesOf = (streams: StreamFacts[]) => someOf(streams.map(({ name }) => name));

export function checkNats(status: Status, config: Config): Finding[] {
  return [checkVersion(status), checkFlush(status, config), ...checkReplicas(status, config), ...checkStorage(status)];
}

function checkVersion({ server: { version } }: Status): Finding {
  const { ok, warning } = findingsOf('nats');
  return version.localeCompare(TESTED, 'en', { numeric: true }) >= 0
    ? ok(`Version ${version}.`)
    : warning(`Version ${version} is older than the one that Parley is tested with.`, `Upgrade to ${TESTED} or later.`);
}

function checkFlush({ streams }: Status, config: Config): Finding {
  const { ok, unknown, fault } = findingsOf('flush');
  const volatile = streams.filter(({ is_volatile }) => is_volatile);
  if (volatile.length) {
    const remedy = 'Make each again with file storage and the default persist_mode.';
    return fault(`${namesOf(volatile)}: messages are acknowledged before they are on disk.`, remedy);
  }
  const file = join(config.dataDir, 'nats', 'nats.conf');
  const isEmbedded = !config.nats.url && readMeshFile(config.dataDir)?.embedded && existsSync(file);
  if (isEmbedded && Flushing.safeParse(tryParse(readFileSync(file, 'utf8'))).success)
    return ok('The embedded server flushes every write.');
  return unknown(
    'NATS does not tell a client whether it flushes every write. If it does not, a power cut loses accepted messages.',
    'Check that each server has sync_interval: always in its jetstream block.',
  );
}

function checkReplicas({ streams, server }: Status, { nats }: Config): Finding[] {
  const { warning, fault, orOk } = findingsOf('replicas');
  if (!streams.length) return [];
  const leaderless = streams.filter(({ has_leader }) => !has_leader);
  const lagging = [...new Set(streams.flatMap((stream) => stream.lagging))];
  const fewer = streams.filter(({ replicas }) => replicas < (nats.replicas ?? 1));
  const fragile = streams.filter(({ replicas }) => server.cluster && replicas < 3);
  const least = Math.min(...streams.map(({ replicas }) => replicas));
  return orOk(
    [
      leaderless.length > 0 &&
        fault(`${namesOf(leaderless)}: no leader.`, 'Bring a majority of the NATS servers back.'),
      lagging.length > 0 &&
        warning(
          `The copies on ${lagging.join(', ')} are offline or behind.`,
          'Check those servers before you stop another.',
        ),
      fewer.length > 0 &&
        fault(`${namesOf(fewer)}: fewer copies than nats.replicas.`, 'Restart the services with this configuration.'),
      fewer.length === 0 &&
        fragile.length > 0 &&
        warning(
          `${namesOf(fragile)}: too few copies to outlast one server.`,
          'Set nats.replicas to 3, and restart the services.',
        ),
    ],
    `Every stream has ${counted(least, 'replica')}.`,
  );
}

function checkStorage({ streams, storage, is_being_restored }: Status): Finding[] {
  const { warning, fault, orOk } = findingsOf('storage');
  const remedies: Record<string, string> = {
    [ledgers.auditLog.name]: 'Raise audit_sink.max_log_mb.',
    [ledgers.auditContent.name]: 'Raise audit_sink.max_content_mb.',
  };
  function room(name: string, { bytes, max_bytes }: Status['storage'], remedy: string): Finding | undefined {
    if (max_bytes === undefined || bytes < NEARLY_FULL * max_bytes) return undefined;
    const finding = bytes >= FULL * max_bytes ? fault : warning;
    return finding(`${name} holds ${describeBytes(bytes)} of ${describeBytes(max_bytes)}.`, remedy);
  }
  return orOk(
    [
      is_being_restored && fault('A restore has not finished.', 'Wait for it, or run parley restore again.'),
      room('The NATS account', storage, 'Raise its JetStream limit, or lower nats.retention.'),
      ...streams.map((stream) =>
        room(
          stream.name,
          stream,
          remedies[stream.name] ?? `Raise its limit: nats stream edit ${stream.name} --max-bytes SIZE`,
        ),
      ),
    ],
    `${describeBytes(storage.bytes)} is stored, and nothing is near its limit.`,
  );
}
