import { deriveId, ParleyError } from '@parley/protocol';
import { packModel, unpackModel } from './model.ts';
import { scaleOf } from './secure-sum/ring.ts';
import { secureSum, type Table, type Total } from './secure-sum/secure-sum.ts';
import type { Job } from './settings.ts';

export type Round = Pick<Total, 'parties' | 'dropped'> & { round: number; samples?: number };

export async function runSum(table: Table, run: string, onRound: (round: Round) => Promise<void>) {
  const { total, ...who } = await secureSum(table, deriveId(run, 1));
  await onRound({ round: 1, ...who });
  return { total: [...total], precision: who.parties.length / (2 * scaleOf(table.terms)), ...who };
}

/** Federated averaging. If a later round fails, the model so far is the result: its rounds may have cost privacy. */
export async function runLearning(
  job: Job,
  table: Table,
  run: string,
  from: number[] | undefined,
  onRound: (round: Round) => Promise<void>,
) {
  let model = packModel(from ?? new Float32Array(job.length));
  const rounds: Round[] = [];

  async function average(round: number): Promise<Round & { next: string }> {
    const { total, ...who } = await secureSum(table, deriveId(run, round), model);
    const samples = total.at(-1) ?? 0;
    if (samples < 1) throw new ParleyError('invalid_update', "The round had no samples. Check the parties' data.");
    return {
      round,
      samples,
      ...who,
      next: packModel(unpackModel(model).map((value, at) => value + (total[at] ?? 0) / samples)),
    };
  }

  try {
    while (rounds.length < job.rounds) {
      const number = rounds.length + 1;
      const { next, ...round } = await table.once(`model ${run} ${number}`, () => average(number));
      model = next;
      rounds.push(round);
      await onRound(round);
    }
  } catch (error) {
    if (!(error instanceof ParleyError) || !rounds.length) throw error;
    return { parameters: unpackModel(model), rounds, stopped: error.message };
  }
  return { parameters: unpackModel(model), rounds };
}
