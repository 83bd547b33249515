// A figure's distance from a bound is split into bits. Each bit gets a commitment, and a ring signature that it hides 0
// or 1 (Abe, Ohkubo and Suzuki, 2002). The commitments, weighted, must add up to the one that the claim is about.
import { ParleyError } from '@parley/protocol';
import { z } from 'zod';
import { BITS, blindingOf, Commitment, commit, Figure, type Opening } from './commitments.ts';
import { decode, encode, G, H, hashToScalar, Point, randomScalar, scalars, times } from './group.ts';

/** A commitment, a challenge and two responses. */
const BIT_BYTES = 4 * 32;

export interface Claim {
  at_least?: number;
  at_most?: number;
  /** What the proof is for. It holds for nothing else. */
  context: string;
}

export const RangeProof = z.object({ commitment: Commitment, proof: z.string().max(3 * BITS * BIT_BYTES) });
export type RangeProof = z.infer<typeof RangeProof>;

/** `sign × (figure − bound)` must fit in `BITS` bits. Without a lower bound, a "figure" could be below zero. */
function sidesOf({ at_least = 0, at_most }: Claim) {
  const lower = { sign: 1n, bound: BigInt(Figure.parse(at_least)) };
  return at_most === undefined ? [lower] : [lower, { sign: -1n, bound: BigInt(Figure.parse(at_most)) }];
}

/** Every challenge depends on the claim and on all the commitments. */
function challengesFor({ at_least = 0, at_most, context }: Claim, commitment: string, bits: Point[]) {
  const statement = JSON.stringify(['parley-range-v1', context, commitment, at_least, at_most ?? null]);
  const all = scalars.toBytes(hashToScalar(statement, ...bits.map((bit) => bit.toBytes())));
  return (place: number, branch: number, nonce: Point) => hashToScalar(all, `${place} ${branch}`, nonce.toBytes());
}

/** The nonce that a response implies, were the commitment `bit` to hide `branch`. */
const nonceOf = (bit: Point, branch: number, challenge: bigint, response: bigint) =>
  H()
    .multiplyUnsafe(response)
    .subtract((branch ? bit.subtract(G) : bit).multiplyUnsafe(challenge));

export function proveRange(opening: Opening, claim: Claim): RangeProof {
  const secrets = sidesOf(claim).flatMap(({ sign, bound }) => {
    const distance = sign * (BigInt(opening.figure) - bound);
    if (distance < 0n) throw new ParleyError('claim_not_met', 'The figure is outside the range, so there is no proof.');
    const others = Array.from({ length: BITS - 1 }, randomScalar);
    const first = others.reduce((left, each, at) => left - (each << BigInt(at + 1)), sign * blindingOf(opening));
    return [scalars.create(first), ...others].map((blinding, at) => {
      const [value, hidden] = [Number((distance >> BigInt(at)) & 1n), times(H(), blinding)];
      // Both points are computed, so that the time taken does not depend on the bit.
      return { value, blinding, bit: [hidden, hidden.add(G)][value] ?? hidden };
    });
  });
  const commitment = commit(opening);
  const challenge = challengesFor(
    claim,
    commitment,
    secrets.map(({ bit }) => bit),
  );

  const parts = secrets.flatMap(({ value, blinding, bit }, place) => {
    const nonce = randomScalar();
    const invented = randomScalar();
    const forOther = challenge(place, value, times(H(), nonce));
    const forOwn = challenge(place, 1 - value, nonceOf(bit, 1 - value, forOther, invented));
    const response = scalars.create(nonce + forOwn * blinding);
    const ring = value ? [forOther, invented, response] : [forOwn, response, invented];
    return [bit.toBytes(), ...ring.map((each) => scalars.toBytes(each))];
  });
  return { commitment, proof: encode(...parts) };
}

/** Whether the committed figure is in the range. It says nothing of whether that figure is true. */
export function verifyRange({ commitment, proof }: RangeProof, claim: Claim): boolean {
  try {
    const bytes = decode(proof);
    const sides = sidesOf(claim);
    if (bytes.length !== sides.length * BITS * BIT_BYTES || encode(bytes) !== proof) return false;
    const word = (place: number, at: number) => bytes.subarray(place * BIT_BYTES + 32 * at).subarray(0, 32);
    const bits = Array.from({ length: sides.length * BITS }, (_, place) => Point.fromBytes(word(place, 0)));
    const challenge = challengesFor(claim, commitment, bits);

    const addsUp = sides.every(({ sign, bound }, side) => {
      const distance = Point.fromBytes(decode(commitment)).subtract(G.multiplyUnsafe(bound));
      const sum = bits.slice(side * BITS, (side + 1) * BITS).reduceRight((high, bit) => high.double().add(bit));
      return sum.equals(sign > 0n ? distance : distance.negate());
    });
    return (
      addsUp &&
      bits.every((bit, place) => {
        const [first = 0n, ifZero = 0n, ifOne = 0n] = [1, 2, 3].map((at) => scalars.fromBytes(word(place, at)));
        const second = challenge(place, 0, nonceOf(bit, 0, first, ifZero));
        return first === challenge(place, 1, nonceOf(bit, 1, second, ifOne));
      })
    );
  } catch {
    // The library refuses bytes that are no point or no scalar.
    return false;
  }
}
