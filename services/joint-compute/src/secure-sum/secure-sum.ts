import { isObject, ParleyError } from '@parley/protocol';
import {
  type Advert,
  type Answer,
  Answers,
  type ByPlace,
  type Once,
  placesIn,
  type ReadSigned,
  type Request,
  type RequestFor,
  readAdvert,
  type Terms,
} from './messages.ts';
import { isPacked } from './ring.ts';
import { unmaskTotal } from './unmask-total.ts';

/** What a coordinator has. */
export interface Table {
  terms: Terms;
  /** The parties' names, by place. */
  names: string[];
  once: Once;
  readSigned: ReadSigned;
  /** A party's answer, or `{ refused }` with the reason. Asking again gives the same. */
  ask(place: number, request: Request): Promise<unknown>;
}

export interface Total {
  total: Float64Array;
  /** Whose vectors are in it, and why each other party dropped out. */
  parties: string[];
  dropped: Record<string, string>;
}

/** Coordinates one round. After a crash it is run again, and takes the same course. */
export async function secureSum(table: Table, round: string, model?: string): Promise<Total> {
  const { terms, names, once } = table;
  const dropped: Record<string, string> = {};

  /** The answers of those in `places` whose answer is sound. The rest are out of the round. */
  async function gather<Step extends Request['step']>(
    step: Step,
    places: number[],
    fields: (place: number) => Omit<RequestFor<Step>, 'step' | 'round' | 'terms'>,
    isSound: (answer: Answer<Step>, place: number) => unknown,
  ): Promise<(Answer<Step> | null)[]> {
    const heard = new Map<number, Answer<Step> | string>();

    /** The answer, or why it does not count. */
    async function judge(said: unknown, place: number): Promise<Answer<Step> | string> {
      if (isObject(said) && typeof said.refused === 'string') return said.refused.slice(0, 300);
      if (!isObject(said) || said.round !== round) return 'Its answer is for another round.';
      const answer = Answers[step].safeParse(said).data as Answer<Step> | undefined;
      return answer && (await isSound(answer, place)) ? answer : `Its answer to the step ${step} is not valid.`;
    }

    async function hear(place: number): Promise<void> {
      const said = await table.ask(place, { step, round, terms: terms.digest, ...fields(place) } as unknown as Request);
      heard.set(place, await judge(said, place));
    }

    // Who dropped out is stored, so that a round which is run again goes on with the same parties.
    const out = await once(`coordinator ${round} ${step}`, async () => {
      await Promise.all(places.map(hear));
      return [...heard].flatMap(([place, answer]) => (typeof answer === 'string' ? { place, why: answer } : []));
    });
    for (const { place, why } of out) dropped[names[place] ?? ''] = why;
    const staying = places.filter((place) => !out.some((each) => each.place === place));
    await Promise.all(staying.filter((place) => !heard.has(place)).map(hear));

    const answers = names
      .map((_, place) => (staying.includes(place) ? heard.get(place) : undefined))
      .map((each) => (typeof each === 'object' ? each : null));
    if (placesIn(answers).length >= terms.threshold) return answers;
    const reasons = Object.entries(dropped).map(([name, why]) => `${name}: ${why}`);
    throw new ParleyError(
      'too_few_parties',
      [`The round needs ${terms.threshold} parties, and gave no total.`, ...reasons].join('\n'),
    );
  }

  const adverts: (Advert | null)[] = [];
  const keys = await gather(
    'keys',
    [...names.keys()],
    () => ({}),
    async ({ advert }, place) => {
      adverts[place] = await readAdvert(table, round, place, advert);
      return adverts[place];
    },
  );
  const hasAll = ({ shares }: { shares: ByPlace }, needed: unknown[]) =>
    placesIn(needed).every((place) => shares[place]);
  const roster = keys.map((each) => each?.advert ?? null);
  const sharing = await gather(
    'shares',
    placesIn(keys),
    () => ({ roster }),
    (answer) => hasAll(answer, keys),
  );
  const sharesFor = (place: number) => ({ shares: sharing.map((each) => each?.shares[place] ?? null), model });
  const vectors = await gather('masked', placesIn(sharing), sharesFor, ({ masked }) => isPacked(masked, terms.length));
  const survivors = placesIn(vectors);
  const confirmed = await gather(
    'confirm',
    survivors,
    () => ({ survivors }),
    ({ confirmation }, place) => table.readSigned(place, confirmation),
  );
  const confirmations = confirmed.map((each) => each?.confirmation ?? null);
  const opening = await gather(
    'unmask',
    placesIn(confirmed),
    () => ({ confirmations }),
    (answer) => hasAll(answer, sharing),
  );

  const total = await unmaskTotal(terms, { adverts, sharing, vectors, opening, model });

  const parties = survivors.flatMap((place) => names[place] ?? []);
  for (const name of parties) delete dropped[name];
  return { total, parties, dropped };
}
