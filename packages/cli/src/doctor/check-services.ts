import { existsSync } from 'node:fs';
import { counted, ledgers, subjects } from '@parley/protocol';
import type { Bus, Config } from '@parley/runtime';
import { auditSettings, checkLog, trailOn } from '../audit-trail.ts';
import { type Status, streamNamed } from '../status/read-status.ts';
import { type Finding, findingsOf } from './finding.ts';

export function checkServices({ services }: Status): Finding[] {
  const { unknown, warning, fault, ok } = findingsOf('services');
  const named = (state: string) =>
    services.flatMap((each) => (each.is_wanted && each.state === state ? each.name : []));
  const running = named('running');
  const unseen = named('unknown');
  return [
    ...(running.length ? [ok(`Running: ${running.join(', ')}.`)] : []),
    ...services.flatMap(({ name, state, is_wanted, backlog, in_hand }) => {
      const waiting = `${counted(backlog + in_hand, 'message')} waiting`;
      if (state === 'paused')
        return warning(
          `${name} is paused, with ${waiting}.`,
          'Wait for the backup to end, or use nats consumer resume.',
        );
      if (state === 'busy')
        return warning(`${name} asks for no more, with ${waiting}.`, 'Check that it runs. If so, add a replica.');
      if (state !== 'stopped') return [];
      if (is_wanted)
        return fault(`${name} is not running, with ${waiting}.`, `Start it with parley up, or parley run ${name}.`);
      const remedy = 'Start the program that it belongs to, or remove it with nats consumer rm.';
      return backlog + in_hand ? warning(`Nothing reads the consumer ${name}, with ${waiting}.`, remedy) : [];
    }),
    ...(unseen.length
      ? [unknown(`NATS cannot tell whether these run: ${unseen.join(', ')}.`, 'Ask each for /readyz.')]
      : []),
  ];
}

export function checkDeadLetters({ dead_letters }: Status): Finding[] {
  const { warning, orOk } = findingsOf('dead letters');
  const remedy = 'See why with parley dlq list.';
  return orOk(
    [dead_letters > 0 && warning(`${counted(dead_letters, 'message')} could not be handled.`, remedy)],
    'None.',
  );
}

export async function checkAudit(status: Status, bus: Bus, config: Config): Promise<Finding[]> {
  const { ok, warning, fault } = findingsOf('audit');
  if (!auditSettings(config).enabled) return [warning('Nothing is being audited.', 'Set audit_sink.enabled to true.')];
  if (!streamNamed(status, ledgers.auditLog.name))
    return [fault('There is no audit log.', 'Start audit-sink, or restore a backup if there was one.')];
  const trail = trailOn(bus, config);
  const size = await checkLog(trail);
  if (existsSync(trail.checkpointFile) || !(await bus.last(subjects.auditCheckpoint, '*')))
    return [ok(`The log verifies, with ${counted(size, 'record')}.`)];
  return [
    warning(
      `The log agrees with itself, with ${counted(size, 'record')}, but there is no ${trail.checkpointFile} to hold it against.`,
      'Run this where audit-sink keeps that file. If it is gone, put it back from a backup.',
    ),
  ];
}
