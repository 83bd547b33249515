import { Count, Did, Id, Timestamp } from '@parley/protocol';
import { z } from 'zod';
import { pathOf } from '../policy/sharing-file.ts';

/** Who would get what, and why. */
const Scope = z.object({ partner: Id, did: Did, purpose: Id, fields: z.array(z.string()) });
export type Scope = z.infer<typeof Scope>;

const Consent = Scope.extend({
  id: Id,
  granted_at: Timestamp,
  granted_by: Id,
  expires_at: Timestamp,
  withdrawn_at: Timestamp.optional(),
  /** A JWS of the above as it was granted. */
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

export const EMPTY: ConsentFile = { consents: [], requests: [] };

const isAhead = (time: string) => Date.parse(time) > Date.now();

export const isLive = (consent: Consent) => !consent.withdrawn_at && isAhead(consent.expires_at);
export const isOpen = (ask: Ask) => !ask.answer && isAhead(ask.expires_at);

/** A granted path covers the field that it names, and all that is inside it. */
function covers(granted: string, name: string): boolean {
  const keys = pathOf(name);
  return pathOf(granted).every((key, depth) => depth < keys.length && (key === '*' || key === keys[depth]));
}

/** The one consent that allows all of this now. */
export function consentFor({ consents }: ConsentFile, { did, purpose, fields }: Scope): Consent | undefined {
  const allows = (consent: Consent) => fields.every((name) => consent.fields.some((granted) => covers(granted, name)));
  return consents.find(
    (consent) => isLive(consent) && consent.did === did && consent.purpose === purpose && allows(consent),
  );
}

export function askFor(id: string, scope: Scope, partnerName: string, until: number): Ask {
  const words = [
    `${partnerName} would get this about you: ${scope.fields.join(', ') || 'that you are known here'}.`,
    `The purpose is ${scope.purpose}.`,
    'If you refuse, nothing is sent, and what needs it is not done. If you agree, you can withdraw at any time.',
  ].join(' ');
  return { ...scope, id, words, expires_at: new Date(until).toISOString() };
}
