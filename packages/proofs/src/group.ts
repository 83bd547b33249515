import { createHash, randomBytes } from 'node:crypto';
import { ristretto255, ristretto255_hasher } from '@noble/curves/ed25519.js';
import { bytesToNumberLE } from '@noble/curves/utils.js';

export const { Point } = ristretto255;
export type Point = typeof Point.BASE;
export const { Fn: scalars, BASE: G } = Point;

let second: Point | undefined;

/** A second generator. It is a hash, so nobody knows its logarithm to `G`. */
export function H(): Point {
  second ??= ristretto255_hasher.hashToCurve(Buffer.from('H'), { DST: 'parley-pedersen-v1' }).precompute(6);
  return second;
}

/** From 64 uniform bytes, so that the reduction leaves no bias. */
const scalarOf = (bytes: Uint8Array) => scalars.create(bytesToNumberLE(bytes));
export const randomScalar = () => scalarOf(randomBytes(64));

export function hashToScalar(...parts: (string | Uint8Array)[]): bigint {
  const hash = createHash('sha512');
  for (const part of parts) hash.update(`${Buffer.byteLength(part)}:`).update(part);
  return scalarOf(hash.digest());
}

/** For a secret scalar, which the library multiplies by in constant time, and not if it is zero. */
export const times = (point: Point, scalar: bigint) => (scalar ? point.multiply(scalar) : Point.ZERO);

export const encode = (...parts: Uint8Array[]) => Buffer.concat(parts).toString('base64url');
export const decode = (text: string) => Buffer.from(text, 'base64url');
