import { type Ask, type Consent, isLive } from './consent-file.ts';

export function describeConsent(consent: Consent): string {
  const { id, partner, purpose, fields, expires_at, withdrawn_at, shared } = consent;
  const expiry = `${isLive(consent) ? 'until' : 'ended at'} ${expires_at}`;
  const standing = withdrawn_at ? `withdrawn at ${withdrawn_at}` : expiry;
  const use = shared
    ? `Shared ${shared.count} times, last at ${shared.last_at}: ${shared.fields.join(', ')}`
    : 'Nothing has been shared.';
  return `Consent ${id}: ${fields.join(', ')} to ${partner} for ${purpose}, ${standing}.\n  ${use}`;
}

export function describeConsents({ consents, requests }: { consents: Consent[]; requests: Ask[] }): string {
  const lines = [...consents.map(describeConsent), ...requests.map(({ id, words }) => `Request ${id}: ${words}`)];
  return lines.join('\n') || 'There is no consent, and no request for one.';
}
