import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { ParleyError } from '@parley/protocol';
import { split } from 'shamir-secret-sharing';
import {
  type Advert,
  type Answer,
  type ByPlace,
  type Once,
  placesIn,
  type ReadSigned,
  type Request,
  type RequestFor,
  readAdvert,
  type Terms,
} from './messages.ts';
import { agree, digestOf, encode, maskSeed, publicKeyOf, seal, unseal } from './pair-keys.ts';
import { addMask, intoRing, pack } from './ring.ts';

/** One organisation's place in a sum. */
export interface Seat {
  terms: Terms;
  place: number;
  once: Once;
  sign(payload: object): Promise<string>;
  readSigned: ReadSigned;
  /** 32 secret bytes, always the same for one purpose. So a round's secrets are never stored. */
  seedFor(purpose: string): Uint8Array;
  /** Its vector, in whole units of the scale. `id` is the same only when this is asked again after a crash. */
  contribute(id: string, model: string | undefined): Promise<Float64Array>;
}

/** What a party keeps of a step that it has taken. */
interface Kept {
  keys: { nonce: string };
  shares: { adverts: (Advert | null)[] };
  masked: { sealed: ByPlace; model: string };
  confirm: { statement: object; survivors: number[] };
  unmask: object;
}
type Step = keyof Kept;
type Taken<Name extends Step> = Kept[Name] & { answer: Answer<Name> };

const SHARE_BYTES = 33;
const unfit = (what: string) => new ParleyError('invalid_message', `The coordinator sent ${what}.`);

/**
 * A party's answer to one step. Each step of a round is taken once: two masked vectors, or shares for two sets of
 * survivors, would give the vector away. The same request gets the same answer, and any other is refused.
 */
export async function answerStep(seat: Seat, request: Request): Promise<object> {
  const { terms, place, once } = seat;
  const { round } = request;
  if (request.terms !== terms.digest)
    throw new ParleyError('terms_differ', 'The coordinator has other terms for the job.');

  const keyFor = (step: Step, nonce = '') => `party ${terms.digest} ${round} ${nonce} ${step}`;
  const missing = () =>
    Promise.reject(new ParleyError('unknown_round', 'The round is over, or has not come to that step.'));
  const { nonce } = request.step === 'keys' ? { nonce: '' } : await once<Taken<'keys'>>(keyFor('keys'), missing);
  const recall = <Name extends Step>(step: Name) => once<Taken<Name>>(keyFor(step, nonce), missing);
  const secretOf = (use: 'cipher' | 'mask' | 'seed', of = nonce) => new Uint8Array(seat.seedFor(`joint ${of} ${use}`));
  const pairKey = (from: number, to: number, other: Advert) =>
    agree(secretOf('cipher'), other.cipher, `shares ${from} ${to}`);

  function requireQuorum(places: number[], among?: unknown[]): void {
    const isInOrder = (each: number, at: number) => each < terms.parties && each > (places[at - 1] ?? -1);
    const isSound = places.every((each, at) => isInOrder(each, at) && (!among || among[each]));
    if (!isSound || !places.includes(place)) throw unfit('a list of parties that does not follow from the step before');
    if (places.length < terms.threshold)
      throw new ParleyError('too_few_parties', 'The coordinator went on with too few parties.');
  }

  async function keys(): Promise<Taken<'keys'>> {
    const fresh = randomUUID();
    const cipher = publicKeyOf(secretOf('cipher', fresh));
    const mask = publicKeyOf(secretOf('mask', fresh));
    const advert: Advert = { terms: terms.digest, round, place, cipher, mask, seed: digestOf(secretOf('seed', fresh)) };
    return { nonce: fresh, answer: { advert: await seat.sign(advert) } };
  }

  async function shares({ roster }: RequestFor<'shares'>): Promise<Taken<'shares'>> {
    requireQuorum(placesIn(roster));
    const adverts = await Promise.all(roster.map((jws, at) => (jws ? readAdvert(seat, round, at, jws) : null)));
    if (placesIn(adverts).length < placesIn(roster).length || adverts[place]?.mask !== publicKeyOf(secretOf('mask')))
      throw new ParleyError('bad_signature', "A party's keys are not signed with a key that is pinned here.");
    const [masks, seeds] = await Promise.all(
      (['mask', 'seed'] as const).map((use) => split(secretOf(use), terms.parties, terms.threshold)),
    );
    const sharesFor = (to: number) =>
      Buffer.concat([masks?.[to] ?? [], seeds?.[to] ?? []].map((each) => Buffer.from(each)));
    const sealed = adverts.map((advert, to) => advert && seal(pairKey(place, to, advert), sharesFor(to)));
    return { adverts, answer: { shares: sealed } };
  }

  function opened(adverts: Kept['shares']['adverts'], sealed: ByPlace): (Buffer | null)[] {
    try {
      return adverts.map((advert, from) =>
        advert && sealed[from] ? unseal(pairKey(from, place, advert), sealed[from]) : null,
      );
    } catch {
      throw unfit('shares that cannot be opened');
    }
  }

  async function masked({ shares: sealed, model }: RequestFor<'masked'>): Promise<Taken<'masked'>> {
    const { adverts } = await recall('shares');
    requireQuorum(placesIn(sealed), adverts);
    const others = placesIn(opened(adverts, sealed)).filter((each) => each !== place);
    const vector = intoRing(await seat.contribute(nonce, model));
    const modelDigest = digestOf(model ?? '');
    addMask(vector, secretOf('seed'));
    for (const other of others)
      addMask(vector, maskSeed(secretOf('mask'), adverts[other]?.mask, modelDigest), Math.sign(other - place));
    return { sealed, model: modelDigest, answer: { masked: pack(vector) } };
  }

  async function confirm({ survivors }: RequestFor<'confirm'>): Promise<Taken<'confirm'>> {
    const { adverts } = await recall('shares');
    const { sealed, model } = await recall('masked');
    requireQuorum(survivors, sealed);
    const statement = { agreed: digestOf(JSON.stringify([adverts, placesIn(sealed), model, survivors])) };
    return { statement, survivors, answer: { confirmation: await seat.sign(statement) } };
  }

  /** Of each party it gives a share of one secret, and never of both. */
  async function unmask({ confirmations }: RequestFor<'unmask'>): Promise<Taken<'unmask'>> {
    const { adverts } = await recall('shares');
    const { sealed } = await recall('masked');
    const { statement, survivors } = await recall('confirm');
    const said = await Promise.all(survivors.map((each) => seat.readSigned(each, confirmations[each] ?? '')));
    if (said.filter((each) => isDeepStrictEqual(each, statement)).length < terms.threshold)
      throw new ParleyError('too_few_parties', 'Too few parties have confirmed the same survivors and model.');
    const half = (both: Buffer, of: number) =>
      survivors.includes(of) ? both.subarray(SHARE_BYTES) : both.subarray(0, SHARE_BYTES);
    return { answer: { shares: opened(adverts, sealed).map((both, of) => both && encode(half(both, of))) } };
  }

  const asked = digestOf(JSON.stringify(request));
  const take = { keys, shares, masked, confirm, unmask }[request.step] as (request: Request) => Promise<Taken<Step>>;
  const key = keyFor(request.step, nonce);
  // This is settled first, so that a step which is under way, or was refused, cannot be tried in other words.
  if ((await once(`${key} asked`, async () => asked)) !== asked)
    throw unfit('a second, different request for one step');
  const taken = await once(key, () => take(request));
  return { round, ...taken.answer };
}
