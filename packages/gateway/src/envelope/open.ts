import { isUtf8 } from 'node:buffer';
import { decrypt, type OrgKeys } from '@parley/identity';
import { ParleyError, parseAs, refuseLarger } from '@parley/protocol';
import type { Data } from '../checks/share.ts';
import type { Authentic } from './authenticate.ts';
import { Claims, ENVELOPE_VERSION, KINDS, MAX_CHAIN } from './claims.ts';
import { dataIn, digestOf } from './content.ts';

/** How far ahead a partner's clock may be. */
const SKEW_MS = 60_000;

interface Arrival {
  group: string;
  bytes: number;
  maxBytes: number;
  /** How long it will be remembered, in milliseconds. Anything older could be a replay. */
  memory: number;
}

/** The claims of an authentic envelope that is for this organisation, here and now. It throws for any other. */
export function readClaims({ partner, payload }: Authentic, arrival: Arrival, ownDid: string): Claims {
  refuseLarger(arrival.bytes, arrival.maxBytes);
  if (payload.v !== ENVELOPE_VERSION || !KINDS.some((kind) => kind === payload.kind)) {
    throw new ParleyError(
      'unsupported_version',
      `Send version ${ENVELOPE_VERSION}, of a kind among: ${KINDS.join(', ')}.`,
    );
  }
  const claims = parseAs(Claims, payload);
  const now = Date.now();
  if (claims.aud !== ownDid)
    throw new ParleyError('wrong_recipient', `The envelope is for another. Set aud to ${ownDid}.`);
  if (!partner.groups.some(({ id }) => id === arrival.group)) {
    throw new ParleyError('wrong_group', "That group is not among the partner's. Use the one that was agreed.");
  }
  if (claims.exp * 1000 <= now || claims.iat * 1000 < now - arrival.memory + 2 * SKEW_MS) {
    throw new ParleyError('message_expired', 'The envelope has expired. Check the clock, and send it under a new id.');
  }
  if (claims.iat * 1000 > now + SKEW_MS) {
    throw new ParleyError(
      'message_from_future',
      'The envelope is dated ahead. Check the clock, and send it under a new id.',
    );
  }
  refuseLongChain(claims.chain ?? []);
  return claims;
}

export function refuseLongChain({ length }: unknown[]): void {
  if (length <= MAX_CHAIN) return;
  throw new ParleyError(
    'message_too_deep',
    `The request has been delegated over ${MAX_CHAIN} times. Ask more directly.`,
  );
}

export async function readContent(claims: Claims, own: OrgKeys): Promise<{ text: string; data: Data }> {
  const bytes = await decrypt(claims.content ?? '', claims, own.decryptionKey);
  if (!bytes || digestOf(bytes) !== claims.digest) {
    const remedy = 'Encrypt it to the newest key, with iss and jti in its header, and give its digest';
    throw new ParleyError('undecryptable', `The content cannot be opened. ${remedy}.`);
  }
  const text = Buffer.from(bytes).toString();
  if (!isUtf8(bytes)) throw new ParleyError('invalid_json', 'The content is not UTF-8. Encode it so.');
  return { text, data: dataIn(text) };
}
