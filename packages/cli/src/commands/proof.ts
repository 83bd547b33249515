import { blindingPurpose, reviewPolicy } from '@parley/gateway';
import {
  addCommitments,
  addOpenings,
  type Claim,
  Commitment,
  commit,
  Figure,
  Opening,
  openingOf,
  proveRange,
  RangeProof,
  verifyRange,
} from '@parley/proofs';
import { ParleyError } from '@parley/protocol';
import { parseYaml, readText, setting } from '@parley/runtime';
import { type Command, InvalidArgumentError } from 'commander';
import { z } from 'zod';
import { ownKeys } from '../own-keys.ts';
import { configFrom, type GlobalOptions } from '../services.ts';

interface ClaimFlags {
  atLeast?: number;
  atMost?: number;
  context: string;
}

const print = (value: object) => console.log(JSON.stringify(value));
const read = <T>(file: string, schema: z.ZodType<T>) =>
  parseYaml(file, readText(file), 'what parley proof printed').read(schema);
const withCommitment = (opening: Opening) => ({ commitment: commit(opening), ...opening });
const claimOf = ({ atLeast: at_least, atMost: at_most, context }: ClaimFlags): Claim => ({
  at_least,
  at_most,
  context,
});

function openingIn(file: string): Opening {
  const { commitment, ...opening } = read(file, Opening.extend({ commitment: Commitment }));
  if (commit(opening) === commitment) return opening;
  throw new Error(`The figure and blinding in ${file} do not open its commitment.`);
}

function parseFigure(value: string): number {
  const { data } = setting.numeric(Figure).safeParse(value);
  if (data !== undefined) return data;
  throw new InvalidArgumentError('Use a whole number from 0 to 10^12, in a unit like cents.');
}

export function addProofCommands(parley: Command): void {
  const proof = parley
    .command('proof')
    .description('commit to a figure, and prove its range without showing it; no mesh is needed');
  const claiming = (name: string) =>
    proof
      .command(name)
      .option('--at-least <number>', 'default: 0', parseFigure)
      .option('--at-most <number>', 'default: no bound', parseFigure)
      .requiredOption('--context <text>', 'what the proof is for; it holds for nothing else');

  proof
    .command('commit')
    .description('print a commitment with its opening, which is as secret as the figure')
    .argument('<figure>', 'a whole number', parseFigure)
    .option('--sent <partner exchange claim...>', 'print the opening of one that the gateway sent')
    .action((figure, _, command) => makeCommitment(figure, command.optsWithGlobals()));
  claiming('prove')
    .description('print a proof that the figure is in a range')
    .argument('<opening>', 'a file from parley proof commit')
    .action((file, flags) => print(proveRange(openingIn(file), claimOf(flags))));
  claiming('verify')
    .description('check a proof, and print the commitment that it is about')
    .argument('<proof>', 'a file from parley proof prove')
    .action((file, flags) => {
      const given = read(file, RangeProof);
      if (!verifyRange(given, claimOf(flags))) throw new Error('The proof does not hold for that range and context.');
      console.log(`The figure behind ${given.commitment} is in the range.`);
    });
  proof
    .command('add')
    .description('print the commitment to the sum of figures, with its opening if every file has one')
    .argument('<files...>', 'commitments, proofs or openings')
    .action((files: string[]) => add(files));
  proof
    .command('open')
    .description('check an opening, and print its figure and commitment')
    .argument('<opening>')
    .action((file) => {
      const opening = openingIn(file);
      console.log(`${commit(opening)} hides ${opening.figure}.`);
    });
}

async function makeCommitment(figure: number, options: GlobalOptions & { sent?: string[] }): Promise<void> {
  if (!options.sent) return print(withCommitment(openingOf(figure)));
  const config = configFrom(options);
  const [partner = '', exchange, claim] = options.sent;
  const did = (await reviewPolicy(config)).policy.partners.get(partner.toLowerCase())?.did;
  if (!did || !exchange || !claim)
    throw new ParleyError('invalid_config', "--sent takes a partner, an exchange's id and a claim's name.");
  print(withCommitment(openingOf(figure, (await ownKeys(config)).seedFor(blindingPurpose(did, exchange, claim)))));
}

function add(files: string[]): void {
  const all = files.map((file) => read(file, z.looseObject({ commitment: Commitment })));
  const sum = all.every((each) => 'blinding' in each) ? addOpenings(files.map(openingIn)) : undefined;
  if (sum && !Figure.safeParse(sum.figure).success) throw new Error('The sum is above 10^12. Count in a larger unit.');
  print({ commitment: addCommitments(all.map((each) => each.commitment)), ...sum });
}
