import { openKeys } from '@parley/identity';
import { AUDIT_FLUSH_SUBJECT, auditQueries, Erasable, ledgers, subjects } from '@parley/protocol';
import { BODIES_STREAM, defineService, within } from '@parley/runtime';
import { eraseCopies } from './erase-copies.ts';
import { answerQueries } from './inspect/answer-queries.ts';
import { auditMetrics } from './metrics.ts';
import { SOURCES } from './records/sources.ts';
import { AuditSettings } from './settings.ts';
import { Sink } from './sink.ts';
import { openTrail } from './trail.ts';

/** A long log is still being checked after this, and a long backlog is left for the next start. */
const PATIENCE_MS = 2000;

/** Derives a record from each stored message that matters, appends it to a Merkle log, and signs the log. */
export const auditSink = defineService({
  name: 'audit-sink',
  config: AuditSettings,
  uses: [
    {
      reads: SOURCES,
      publishes: [subjects.auditCheckpoint, subjects.auditEvent],
      writes: Object.values(ledgers),
      keeps: [subjects.auditEvent.stream],
      erases: [...Erasable.options, BODIES_STREAM],
      listens: [AUDIT_FLUSH_SUBJECT, ...Object.values(auditQueries)],
    },
  ],
  idle: ({ enabled }) => (enabled ? undefined : 'set audit_sink.enabled to true'),
  async start({ bus, config, mesh, log, metrics, readyUnless, onStop }) {
    const trail = openTrail(bus, mesh, config);
    const keys = await openKeys(mesh);
    const sink = new Sink({ trail, keys, logger: log, checkpointInterval: config.checkpoint_interval });
    auditMetrics(metrics, sink);

    bus.consume(subjects.auditErase, { keepTrying: true, concurrency: 8 }, (erasure) =>
      eraseCopies(bus, sink, erasure),
    );
    answerQueries(trail, keys);
    readyUnless(() => sink.problem);
    onStop(() => within(PATIENCE_MS, sink.stop()));
    onStop(bus.listen(AUDIT_FLUSH_SUBJECT, () => sink.flush()));
    await within(PATIENCE_MS, sink.started);
  },
});
