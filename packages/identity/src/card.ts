import { Did, Id, ParleyError, parseAs } from '@parley/protocol';
import { z } from 'zod';
import { keyOfDid } from './did.ts';
import { PublicKey } from './public-key.ts';
import { isSignedBy, peek, type SigningKey, sign } from './signatures.ts';

const TYPE = 'parley-card+jws';
const MAX_CARD_LENGTH = 64 * 1024;

/** An organisation's working keys, signed by the key that its DID spells. One of a higher `version` replaces it. */
export const Card = z.object({
  did: Did,
  version: z.int().positive(),
  keys: z.array(PublicKey),
  /** On the card that operators swap: what the organisation calls itself, and where it is on SLIM. */
  contact: z.object({ id: Id, slim_name: Id, slim_endpoint: z.string().max(2000).optional() }).optional(),
});
export type Card = z.infer<typeof Card>;

export const signCard = (card: Card, identity: SigningKey) => sign(card, TYPE, identity);

/** Throws a final error unless the card is whole and is its DID's own. Whose DID that is, is for the caller to know. */
export async function readCard(jws: string): Promise<Card> {
  try {
    if (jws.length > MAX_CARD_LENGTH) throw new Error('too long');
    const card = parseAs(Card, peek(jws).payload);
    if (await isSignedBy(jws, TYPE, keyOfDid(card.did))) return card;
  } catch {
    throw new ParleyError('invalid_message', 'That is not a whole card. Ask for the output of parley partner invite.');
  }
  throw new ParleyError('bad_signature', 'The card was changed after it was signed. Ask for it again.');
}
