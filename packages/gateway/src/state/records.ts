import { PublicKey } from '@parley/identity';
import { buckets, Did, Timestamp } from '@parley/protocol';
import type { Bus } from '@parley/runtime';
import { z } from 'zod';

export const POLICY_KEY = 'policy';

const Applied = z.object({
  kind: z.literal('policy'),
  version: z.string(),
  /** The files as one JSON object, gzipped, in base64. */
  files: z.string(),
  /** The machine and folder that they were read from. */
  source: z.string(),
  applied_at: Timestamp,
  /** When each DID was last a partner's, for those of the last 30 days. */
  partners_at: z.record(Did, Timestamp),
  /** The versions before it, newest first. */
  earlier: z.array(z.string()),
});
export type Applied = z.infer<typeof Applied>;

const KnownCard = z.object({ kind: z.literal('card'), did: Did, version: z.int(), keys: z.array(PublicKey) });

const Breaker = z.object({
  kind: z.literal('breaker'),
  /** The latest requests that failed in a row. */
  failures: z.array(z.string()),
  open_until: Timestamp.optional(),
});

/** What the bucket `PARTNERS` holds. */
const PartnersRecord = z.discriminatedUnion('kind', [Applied, KnownCard, Breaker]);
export type PartnersRecord = z.infer<typeof PartnersRecord>;

export const partnersStore = (bus: Bus) =>
  bus.store(buckets.partners, PartnersRecord, { summarise: ({ kind }) => ({ kind }) });

export function ofKind<Kind extends PartnersRecord['kind']>(kind: Kind, record: PartnersRecord | undefined) {
  return record?.kind === kind ? (record as Extract<PartnersRecord, { kind: Kind }>) : undefined;
}
