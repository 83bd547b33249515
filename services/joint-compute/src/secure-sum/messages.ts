import { Count, EnvelopeId } from '@parley/protocol';
import { z } from 'zod';

/** What the parties to a sum have agreed. Each is known by its place among them. */
export interface Terms {
  /** Of the job's name, its parties and all else that must be the same for each. */
  digest: string;
  parties: number;
  threshold: number;
  length: number;
  range: number;
}

/** Something for each place, or null for a party that is out. */
const ByPlace = z.array(z.string().max(2000).nullable()).max(100);
export type ByPlace = z.infer<typeof ByPlace>;

export const placesIn = (all: unknown[]) => all.flatMap((each, place) => (each ? place : []));

const step = <Name extends string, Shape extends z.ZodRawShape>(name: Name, shape: Shape) =>
  z.object({ step: z.literal(name), round: EnvelopeId, terms: z.string(), ...shape });

/** The five steps of Bonawitz et al., "Practical Secure Aggregation for Privacy-Preserving Machine Learning", 2017. */
export const Request = z.discriminatedUnion('step', [
  step('keys', {}),
  step('shares', { roster: ByPlace }),
  step('masked', { shares: ByPlace, model: z.string().optional() }),
  step('confirm', { survivors: z.array(Count).max(100) }),
  step('unmask', { confirmations: ByPlace }),
]);
export type Request = z.infer<typeof Request>;
export type RequestFor<Step> = Extract<Request, { step: Step }>;

/** One party's public keys for one round, which it signs. `seed` is a hash, to check that secret's recovery by. */
const Key = z.base64url().length(43);
export const Advert = z.object({
  terms: z.string(),
  round: z.string(),
  place: Count,
  cipher: Key,
  mask: Key,
  seed: Key,
});
export type Advert = z.infer<typeof Advert>;

export const Answers = {
  keys: z.object({ advert: z.string().max(2000) }),
  shares: z.object({ shares: ByPlace }),
  masked: z.object({ masked: z.string() }),
  confirm: z.object({ confirmation: z.string().max(2000) }),
  unmask: z.object({ shares: ByPlace }),
};
export type Answer<Step extends Request['step']> = z.infer<(typeof Answers)[Step]>;

/** Gives what is stored under a key. If there is nothing, it first stores what `make` gives, unless another beats it to that. */
export type Once = <T>(key: string, make: () => Promise<T>) => Promise<T>;

/** What the party at a place has signed, if it has. */
export type ReadSigned = (place: number, jws: string) => Promise<unknown>;

/** The advert of the party at a place, if it has signed it for these terms and this round. */
export async function readAdvert(
  { terms, readSigned }: { terms: Terms; readSigned: ReadSigned },
  round: string,
  place: number,
  jws: string,
) {
  const { data } = Advert.safeParse(await readSigned(place, jws));
  return data?.terms === terms.digest && data.round === round && data.place === place ? data : null;
}
