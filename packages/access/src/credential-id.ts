import { hash } from 'node:crypto';
import { ParleyError } from '@parley/protocol';
import { decodeJwt } from 'jose';
import { API_KEY_PREFIX } from './partners.ts';
import { tokenIdOf } from './proofs.ts';

/** The id that a credential is revoked by, from the credential itself or from its id. A secret is never its own id. */
export function credentialIdOf(given: string): string {
  const text = given.trim().replace(/^bearer +/i, '');
  if (text.startsWith(API_KEY_PREFIX)) return hash('sha256', text);
  const [fingerprint] = text.match(/(?<=^|fingerprint=)([0-9a-f]{2}:){31}[0-9a-f]{2}$/i) ?? [];
  if (fingerprint) return fingerprint.replaceAll(':', '').toLowerCase();
  if (!/^eyJ[\w-]*\./.test(text)) return text;
  try {
    return tokenIdOf(text, decodeJwt(text));
  } catch {
    throw new ParleyError('invalid_message', 'That token is cut short or damaged. Give all of it, or its jti.');
  }
}
