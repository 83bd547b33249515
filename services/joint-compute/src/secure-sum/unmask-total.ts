import { ParleyError } from '@parley/protocol';
import { combine } from 'shamir-secret-sharing';
import { type Advert, type Answer, placesIn, type Terms } from './messages.ts';
import { decode, digestOf, maskSeed, publicKeyOf } from './pair-keys.ts';
import { addMask, addPacked, outOfRing, scaleOf } from './ring.ts';

/** What a round has gathered, by place. A party that was out by a step has null there. */
interface Gathered {
  adverts: (Advert | null)[];
  sharing: (Answer<'shares'> | null)[];
  vectors: (Answer<'masked'> | null)[];
  opening: (Answer<'unmask'> | null)[];
  model?: string;
}

const failed = (why: string) =>
  new ParleyError('invalid_update', `The round is void: ${why}. Some party is faulty, and the sum cannot tell which.`);

/** Adds up the masked vectors, and takes off each survivor's own mask and those that it shared with a party that left. */
export async function unmaskTotal(terms: Terms, gathered: Gathered): Promise<Float64Array> {
  const { adverts, sharing, vectors, opening, model } = gathered;
  const survivors = placesIn(vectors);
  const total = new Float64Array(terms.length);
  const modelDigest = digestOf(model ?? '');
  for (const place of placesIn(sharing)) {
    const shares = opening.flatMap((each) => each?.shares[place] ?? []).map(decode);
    const secret = await combine(shares).catch(() => new Uint8Array(32));
    const vector = vectors[place];
    const isRecovered =
      secret.length === 32 &&
      (vector ? digestOf(secret) === adverts[place]?.seed : publicKeyOf(secret) === adverts[place]?.mask);
    if (!isRecovered) throw failed('the shares of a secret do not fit together');
    if (vector) {
      addPacked(total, Buffer.from(vector.masked, 'base64url'));
      addMask(total, secret, -1);
    } else {
      for (const other of survivors) {
        addMask(total, maskSeed(secret, adverts[other]?.mask, modelDigest), Math.sign(other - place));
      }
    }
  }
  const figures = outOfRing(total).map((whole) => whole / scaleOf(terms));
  if (figures.some((figure) => Math.abs(figure) > survivors.length * (terms.range + 1)))
    throw failed('the total is out of range');
  return figures;
}
