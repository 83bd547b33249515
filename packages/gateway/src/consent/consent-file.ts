import { Count, Did, deriveId, EnvelopeId, Id, Principal, subjects, Timestamp } from '@parley/protocol';
import { z } from 'zod';
import { pathOf } from '../policy/sharing-file.ts';
import { isAhead, timeAt } from '../time.ts';

/** Who would get what, and why. */
const Scope = z.object({ partner: Id, did: Did, purpose: Id, fields: z.array(z.string()) });
export type Scope = z.infer<typeof Scope>;
/** Those of its `fields` that are also in `empty` hold nothing. */
export type Need = Scope & { empty?: string[] };

const Consent = Scope.extend({
  id: Id,
  granted_at: Timestamp,
  granted_by: Id,
  expires_at: Timestamp,
  withdrawn_at: Timestamp.optional(),
  /** Who withdrew it, until the audit event and the partner's notice are stored. */
  unannounced: Principal.optional(),
  /** A JWS of its terms as they were granted. */
  receipt: z.string(),
  /** What has been released under it. `exchanges` are the ids of the latest requests. */
  shared: z
    .object({
      fields: z.array(z.string()),
      count: Count,
      first_at: Timestamp,
      last_at: Timestamp,
      exchanges: z.array(Id),
    })
    .optional(),
});
export type Consent = z.infer<typeof Consent>;

const Ask = Scope.extend({
  id: Id,
  /** Who wants what, why, and what happens on refusal. */
  words: z.string(),
  expires_at: Timestamp,
  answer: z.enum(['granted', 'refused']).optional(),
});
export type Ask = z.infer<typeof Ask>;

/** All that one subject has granted or been asked. It is one record, so a release and a withdrawal cannot cross. */
export const ConsentFile = z.object({ consents: z.array(Consent), requests: z.array(Ask) });
export type ConsentFile = z.infer<typeof ConsentFile>;

export const ConsentSummary = z.object({ owes: z.boolean() });

/** What a partner is told. No contract covers it, so it may carry nothing else. */
export const WithdrawalNotice = z.strictObject({
  consent: Id,
  purpose: Id,
  withdrawn_at: Timestamp,
  count: z.int(),
  fields: z.array(z.string().max(200)).max(200),
  requests: z.array(EnvelopeId).max(100),
});

export const EMPTY: ConsentFile = { consents: [], requests: [] };

export const isLive = (consent: Consent) => !consent.withdrawn_at && isAhead(consent.expires_at);
export const isOpen = (ask: Ask) => !ask.answer && isAhead(ask.expires_at);

/** A granted path covers the field that it names, all that is inside it, and what leads to it if that is empty. */
const covers = (granted: string[], keys: string[], isEmpty: boolean) =>
  granted.every((key, depth) => (depth < keys.length ? key === '*' || key === keys[depth] : isEmpty));

/** The one consent that allows all of this now. */
export function consentFor({ consents }: ConsentFile, { did, purpose, fields, empty }: Need): Consent | undefined {
  const hollow = new Set(empty);
  const needed = fields.map((name) => ({ keys: pathOf(name), isEmpty: hollow.has(name) }));
  return consents.find((consent) => {
    if (!isLive(consent) || consent.did !== did || consent.purpose !== purpose) return false;
    const granted = consent.fields.map(pathOf);
    return needed.every(({ keys, isEmpty }) => granted.some((path) => covers(path, keys, isEmpty)));
  });
}

/** A request names no more than this, so that the subject is shown all that they would grant. */
const MAX_ASKED_LENGTH = 3000;

export function askFor(id: string, { partner, did, purpose, ...need }: Need, partnerName: string, until: number): Ask {
  const outermost = () => [...new Set(need.fields.map((name) => name.replace(/\..*/s, '')))];
  const fields = [need.fields, outermost()].find((names) => names.join(', ').length <= MAX_ASKED_LENGTH) ?? ['*'];
  const what = fields.includes('*') ? 'anything that is held' : fields.join(', ') || 'that you are known here';
  const words = [
    `${partnerName} would get this about you: ${what}.`,
    `The purpose is ${purpose}.`,
    'If you refuse, nothing is sent, and what needs it is not done. If you agree, you can withdraw at any time.',
  ].join(' ');
  return { id, partner, did, purpose, fields, words, expires_at: timeAt(until) };
}

/** The subject's id is content, so that it is erased in time. */
export function consentEvent(type: string, subject: string, about: Scope & { id: string }, actor: Principal) {
  const { id, partner, purpose, fields } = about;
  const event = { type, actor, partner, purpose, details: { consent: id }, content: { subject, fields } };
  return subjects.auditEvent.message({ id: deriveId(type, id), ...event });
}
