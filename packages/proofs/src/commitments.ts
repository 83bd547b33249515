import { z } from 'zod';
import { decode, encode, G, H, hashToScalar, Point, randomScalar, scalars, times } from './group.ts';

export const BITS = 40;

export const Figure = z
  .int('must be a whole number. Count in a smaller unit, like cents')
  .min(0)
  .max(2 ** BITS - 1);

const bytesThat = (read: (bytes: Uint8Array) => unknown, what: string) =>
  z.string().refine((text) => {
    try {
      return encode(decode(text)) === text && read(decode(text)) !== undefined;
    } catch {
      return false;
    }
  }, `is not ${what}. Check that it is whole`);

export const Commitment = bytesThat((bytes) => Point.fromBytes(bytes), 'a commitment');

/** What opens a commitment. It is as secret as the figure. */
export const Opening = z.object({
  figure: Figure,
  blinding: bytesThat((bytes) => scalars.fromBytes(bytes), 'a blinding'),
});
export type Opening = z.infer<typeof Opening>;

/** With a secret `seed`, the same opening can be made again. Two figures never share a blinding, which would show their difference. */
export function openingOf(figure: number, seed?: Uint8Array): Opening {
  return {
    figure,
    blinding: encode(scalars.toBytes(seed ? hashToScalar('blinding', seed, String(figure)) : randomScalar())),
  };
}

export const blindingOf = ({ blinding }: Opening) => scalars.fromBytes(decode(blinding));

/** A Pedersen commitment. It hides the figure perfectly, and its maker cannot open it to another. */
export function commit(opening: Opening): string {
  return encode(
    times(G, BigInt(opening.figure))
      .add(times(H(), blindingOf(opening)))
      .toBytes(),
  );
}

/** The commitment to the sum of the figures. `addOpenings` gives what opens it. */
export function addCommitments(all: string[]): string {
  return encode(all.reduce((sum, each) => sum.add(Point.fromBytes(decode(each))), Point.ZERO).toBytes());
}

export function addOpenings(all: Opening[]): Opening {
  return {
    figure: all.reduce((sum, { figure }) => sum + figure, 0),
    blinding: encode(scalars.toBytes(all.reduce((sum, each) => scalars.add(sum, blindingOf(each)), 0n))),
  };
}
