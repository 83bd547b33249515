import { isObject, ParleyError } from '@parley/protocol';
import { unpackModel } from './model.ts';
import { noisySum, rhoOf } from './privacy/noise.ts';
import type { Terms } from './secure-sum/messages.ts';
import { scaleOf } from './secure-sum/ring.ts';
import type { Budget, Job } from './settings.ts';

interface Source {
  job: Job;
  terms: Terms;
  /** Of the job's data set, if it has `privacy`. */
  budget?: Budget;
  charge(rho: number): Promise<void>;
  /** Calls the job's tool. */
  call(given: Record<string, unknown>): Promise<unknown>;
}

/** Rounding then takes at most a hundredth of a row's greatest length. */
const MIN_UNITS = 100;

const unfit = (what: string) => new ParleyError('invalid_update', `The job's tool must give ${what}.`);

/** This organisation's vector, in whole units of the scale. A model's change is weighted by its samples, and followed by their number. */
export async function contribute(
  { job, terms, budget, charge, call }: Source,
  model: string | undefined,
): Promise<Float64Array> {
  const { name, kind, length, range, rounds, privacy } = job;
  const isVector = (value: unknown): value is number[] =>
    Array.isArray(value) && value.length === length && value.every(Number.isFinite);
  const scale = scaleOf(terms);
  const parameters = kind === 'learning' ? unpackModel(model ?? '') : undefined;
  if (parameters && !isVector(parameters))
    throw new ParleyError('invalid_message', `The model is not ${length} finite numbers.`);

  const rho = privacy && budget ? rhoOf({ ...budget, epsilon: privacy.epsilon }) / rounds : 0;
  if (privacy && privacy.clip * scale < MIN_UNITS * Math.sqrt(length)) {
    throw new ParleyError(
      'invalid_update',
      "The job's clip is too small for its range, and would be rounded away. Lower the range.",
    );
  }
  // Whether the tool answers could depend on the data, so even that is paid for.
  if (privacy) await charge(rho);

  const answer = await call({ job: name, parameters, per_row: privacy !== undefined });
  const given = isObject(answer) ? answer : {};
  const withCount = (vector: ArrayLike<number>, count: number) =>
    Float64Array.from([...Array.from(vector), ...(parameters ? [count] : [])]);

  if (privacy) {
    const { rows } = given;
    if (!Array.isArray(rows) || !rows.every((row) => Array.isArray(row) && row.length === length))
      throw unfit(`rows, each of ${length} numbers`);
    if (rows.length * Math.max(1, privacy.clip) > range)
      throw unfit(`so few rows that they cannot pass the job's range, ${range}, at its clip`);
    // A refusal for a value would tell of it with no noise. So a row with NaN counts as zeros, and noise is cut off.
    const sum = noisySum(rows.filter(isVector), length, { clip: privacy.clip, rho, scale });
    const most = Math.floor(range * scale);
    return withCount(sum, Math.round(rows.length * scale)).map((whole) => Math.max(-most, Math.min(most, whole)));
  }

  const vector = parameters ? given.parameters : given.vector;
  const samples = parameters ? given.samples : 1;
  if (!isVector(vector)) throw unfit(`${parameters ? 'parameters' : 'a vector'} of ${length} finite numbers`);
  if (typeof samples !== 'number' || !Number.isInteger(samples) || samples < 1)
    throw unfit('samples, a whole number above 0');
  const figures = withCount(
    vector.map((value, at) => samples * (value - (parameters?.[at] ?? 0))),
    samples,
  );
  if (figures.some((figure) => Math.abs(figure) > range)) throw unfit(`figures within the job's range, ${range}`);
  return figures.map((figure) => Math.round(figure * scale));
}
