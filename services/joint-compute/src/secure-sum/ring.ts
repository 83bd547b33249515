// Vectors of whole numbers modulo 2^48, which doubles hold exactly.
import { createCipheriv } from 'node:crypto';
import type { Terms } from './messages.ts';

const WIDTH = 6;
const SIZE = 2 ** (8 * WIDTH);

/** The largest power of two by which every party's figures can be multiplied, and their total still fit. */
export const scaleOf = ({ parties, range }: Pick<Terms, 'parties' | 'range'>) =>
  2 ** Math.floor(Math.log2((SIZE / 2 - 1024) / (parties * range)));

export const intoRing = (whole: Float64Array) => whole.map((value) => (value < 0 ? value + SIZE : value));
export const outOfRing = (vector: Float64Array) => vector.map((value) => (value >= SIZE / 2 ? value - SIZE : value));

function wrap(sum: number): number {
  if (sum < 0) return sum + SIZE;
  return sum >= SIZE ? sum - SIZE : sum;
}

/** Adds packed numbers to `total`, or with a negative `sign` takes them from it. */
export function addPacked(total: Float64Array, packed: Buffer, sign = 1): void {
  for (let at = 0; at < total.length; at++) {
    const sum = (total[at] ?? 0) + sign * packed.readUIntLE(at * WIDTH, WIDTH);
    total[at] = wrap(sum);
  }
}

/** Adds the mask that a seed stands for. Each seed is used for one mask. */
export function addMask(total: Float64Array, seed: Uint8Array, sign = 1): void {
  const mask = createCipheriv('aes-256-ctr', seed, Buffer.alloc(16)).update(Buffer.alloc(total.length * WIDTH));
  addPacked(total, mask, sign);
}

export function pack(vector: Float64Array): string {
  const packed = Buffer.alloc(vector.length * WIDTH);
  for (const [at, value] of vector.entries()) packed.writeUIntLE(value, at * WIDTH, WIDTH);
  return packed.toString('base64url');
}

export const isPacked = (text: string, length: number) =>
  text.length === (length * WIDTH * 4) / 3 && /^[\w-]*$/.test(text);
