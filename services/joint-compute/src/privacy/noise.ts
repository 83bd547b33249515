// The Gaussian mechanism, accounted for as zero-concentrated differential privacy (Bun and Steinke, 2016), whose cost
// rho simply adds up over rounds.
import { randomBytes } from 'node:crypto';
import type { Budget } from '../settings.ts';

export function rhoOf({ epsilon, delta }: Budget): number {
  const log = Math.log(1 / delta);
  return (Math.sqrt(epsilon + log) - Math.sqrt(log)) ** 2;
}

export const epsilonOf = (rho: number, delta: number) => rho + 2 * Math.sqrt(rho * Math.log(1 / delta));

/** Standard normal numbers, by Box and Muller, from the system's secure source. */
function normals(count: number): Float64Array {
  const bytes = randomBytes(16 * count);
  const uniform = (at: number) => (Number(bytes.readBigUInt64LE(8 * at) >> 11n) + 1) / 2 ** 53;
  return new Float64Array(count).map(
    (_, at) => Math.sqrt(-2 * Math.log(uniform(2 * at))) * Math.cos(2 * Math.PI * uniform(2 * at + 1)),
  );
}

/**
 * The sum of the rows, each cut down to the length `clip`, with the noise that hides any one row's being another. All is
 * in whole units of `scale`, so that no low bits of a float tell the sum from the noise.
 */
export function noisySum(
  rows: number[][],
  length: number,
  { clip, rho, scale }: Record<'clip' | 'rho' | 'scale', number>,
): Float64Array {
  const sigma = (2 * clip * scale) / Math.sqrt(2 * rho);
  const sum = normals(length).map((normal) => Math.round(sigma * normal));
  for (const row of rows) {
    const factor = scale * Math.min(1, clip / Math.sqrt(row.reduce((squares, value) => squares + value * value, 0)));
    for (const [at, value] of row.entries()) sum[at] = (sum[at] ?? 0) + Math.trunc(value * factor);
  }
  return sum;
}
