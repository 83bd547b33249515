import { z } from 'zod';
import { Count, Timestamp } from './fields.ts';

/** How the bridge stands in one group. */
export const SlimSession = z.object({
  group_id: z.string(),
  state: z.enum(['joining', 'active', 'rekeying', 'leaving', 'error']),
  /** With the bridge itself, or 0 while it is alone. */
  member_count: Count,
  joined_at: Timestamp.optional(),
  last_active: Timestamp.optional(),
  last_key_ratchet: Timestamp.optional(),
  error_message: z.string().optional(),
});
export type SlimSession = z.infer<typeof SlimSession>;

/** On core NATS: whoever is in the groups answers any message on the first with its sessions on the second. */
export const slimSessionSubjects = { query: 'slim.sessions.query', report: 'slim.sessions.report' };

/** A group's name on SLIM, unless its settings give another. */
export const slimNameOf = (groupId: string) => `agntcy/group/${groupId}`;
