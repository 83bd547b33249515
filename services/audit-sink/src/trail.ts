import { join } from 'node:path';
import { ledgers } from '@parley/protocol';
import { type Bus, configPath, DEFAULT_RETENTION_MS, type Ledger, type MeshConfig, retentionOf } from '@parley/runtime';
import type { AuditSettings } from './settings.ts';

/** Where one mesh's audit trail is kept. The sink and the commands both start from this. */
export interface Trail {
  bus: Bus;
  org: string;
  blocks: Ledger;
  contents: Ledger;
  checkpointFile: string;
  /** In milliseconds, for content that no contract covers. */
  contentRetention: number;
  busRetention: number;
}

export function openTrail(bus: Bus, mesh: MeshConfig, settings: AuditSettings): Trail {
  const { replicas } = mesh.nats;
  const retention = retentionOf(mesh.nats);
  const { checkpoint_file, content_retention, max_log_mb, max_content_mb } = settings;
  return {
    bus,
    org: mesh.org.id,
    blocks: bus.ledger(ledgers.auditLog, { maxBytes: max_log_mb * 2 ** 20, replicas }),
    contents: bus.ledger(ledgers.auditContent, { maxBytes: max_content_mb * 2 ** 20, replicas }),
    checkpointFile: checkpoint_file
      ? configPath(mesh, checkpoint_file)
      : join(mesh.dataDir, 'audit', 'checkpoints.jsonl'),
    contentRetention: content_retention ?? Math.min(retention, DEFAULT_RETENTION_MS),
    busRetention: retention,
  };
}
