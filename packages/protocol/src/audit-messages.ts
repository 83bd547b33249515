import { z } from 'zod';
import { Classification } from './classification.ts';
import { CallId, Count, Id, LoopId, Timestamp } from './fields.ts';
import { fitsSubject } from './ids.ts';
import { Principal } from './principal.ts';

/** One version of a contract. `digest` is of the content that both parties signed. */
export const ContractRef = z.object({ id: Id, version: Id, digest: Id });
export type ContractRef = z.infer<typeof ContractRef>;

/** What that contract promised when the exchange took place. */
export const Terms = z.object({
  max_latency_ms: Count,
  availability_percent: z.number().optional(),
  retention_ms: Count,
});
export type Terms = z.infer<typeof Terms>;

const names = z.array(z.string()).optional();

/** The names of a message's fields, by what became of them. The last three are among `shared` too. */
export const FieldNames = z.object({
  shared: names,
  withheld: names,
  pseudonymised: names,
  rounded: names,
  redacted: names,
});
export type FieldNames = z.infer<typeof FieldNames>;

/** Who acted, and under what authority. */
export const Authority = z.object({
  actor: Principal,
  /** The partner's name in the policy. */
  partner: Id.optional(),
  contract: ContractRef.optional(),
  terms: Terms.optional(),
  operation: Id.optional(),
  purpose: Id.optional(),
  classification: Classification.optional(),
  policy_version: Id.optional(),
  approved_by: Id.optional(),
  loop_id: LoopId.optional(),
  call_id: CallId.optional(),
  fields: FieldNames.optional(),
  /** The stable code of a refusal or failure. */
  code: z.string().optional(),
});
export type Authority = z.infer<typeof Authority>;

/** Something to audit that leaves no other message on the bus. All but `content` is kept for good. */
export const AuditEvent = Authority.extend({
  /** Derived from its cause: an event with a used id is not stored again. */
  id: Id,
  /** Like `policy.applied`. */
  type: z.string().regex(/^[a-z_]{1,32}\.[a-z_]{1,32}$/, 'must be two words, like policy.applied'),
  /** The request that it is about. */
  exchange_id: Id.optional(),
  details: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])).optional(),
  content: z.unknown().optional(),
});
export type AuditEvent = z.infer<typeof AuditEvent>;

/** The audit log's size and root at one moment. */
export const AuditCheckpoint = z.object({
  size: Count,
  /** The same, signed by the organisation. */
  jws: z.string(),
  /** The partners that were sent, or sent, a request or an answer since the checkpoint before. */
  partners: z.array(Id),
  created_at: Timestamp,
});
export type AuditCheckpoint = z.infer<typeof AuditCheckpoint>;

/** Asks audit-sink, on core NATS, to record what is stored without waiting for more. */
export const AUDIT_FLUSH_SUBJECT = 'audit.flush';

export const Erasable = z.enum(['AGENT', 'EXCHANGES', 'KV_AGENT_LOOPS', 'KV_AGENT_TRAJECTORIES']);

/** The messages on one subject: all of them, all but the newest, or the one with an `id`, stored after `since`. */
export const Copies = z.object({
  stream: Erasable,
  subject: z.string().refine(fitsSubject, 'must be one subject, with no wildcard'),
  keep_newest: z.boolean().optional(),
  one: z.object({ id: z.string(), since: Timestamp }).optional(),
});
export type Copies = z.infer<typeof Copies>;

/** Asks audit-sink to remove stored messages. It alone knows when they have been recorded. */
export const Erasure = Authority.pick({ actor: true, partner: true, loop_id: true }).extend({
  id: Id,
  exchange_id: Id.optional(),
  copies: z.array(Copies),
  not_before: Timestamp.optional(),
});
export type Erasure = z.infer<typeof Erasure>;

/** Request/reply subjects that audit-sink answers. */
export const auditQueries = {
  search: 'audit.query.search',
  content: 'audit.query.content',
  verify: 'audit.query.verify',
};

const Words = z
  .string()
  .trim()
  .max(256)
  .optional()
  .transform((text) => text || undefined);

export const AuditSearch = z.object({
  type: Words,
  partner: Words,
  actor: Words,
  loop: Words,
  exchange: Words,
  /** Anywhere in a record, in any letter case. Content is not searched. */
  text: Words,
  since: Timestamp.optional(),
  until: Timestamp.optional(),
  /** The `next` of an earlier answer. */
  before: z
    .string()
    .regex(/^\d{1,15}-\d{1,15}$/)
    .optional(),
  limit: z.coerce.number().int().min(1).max(200).default(50),
});
export type AuditSearch = z.infer<typeof AuditSearch>;

/** From a record's `content`. */
export const ContentQuery = z.object({
  hash: z.string().regex(/^[\da-f]{64}$/),
  pack: z.coerce.number().int().positive(),
  erase_at: Timestamp,
});
