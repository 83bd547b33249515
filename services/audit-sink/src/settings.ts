import { setting } from '@parley/runtime';
import type { z } from 'zod';

const { count, duration, explicit, flag, longDuration, section, text } = setting;

export const AuditSettings = section({
  enabled: flag.default(true),
  /** How often a log that has grown is signed. */
  checkpoint_interval: duration.prefault('1m'),
  /** Unset, it is `audit/checkpoints.jsonl` in the data directory. */
  checkpoint_file: explicit(text.optional()),
  /** For content that no contract covers. Unset, it is 7 days, or `nats.retention` if that is shorter. */
  content_retention: explicit(longDuration.optional()),
  max_log_mb: count.default(10_240),
  max_content_mb: count.default(10_240),
  // The sink's one consumer holds the erasures that are owed, so no setting may rename or delete it.
}).transform((settings) => ({ ...settings, delete_consumer_on_stop: false }));
export type AuditSettings = z.infer<typeof AuditSettings>;
