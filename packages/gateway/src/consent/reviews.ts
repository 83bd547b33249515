import { buckets, deriveId, Id, JsonObject, ParleyError, type Principal, subjects, Timestamp } from '@parley/protocol';
import type { Bus, Store, Watch } from '@parley/runtime';
import type { Query } from '@parley/subjects';
import { z } from 'zod';
import type { Register } from './register.ts';

const LISTED = 100;

const Review = z.object({
  id: Id,
  partner: Id,
  query: JsonObject,
  candidates: z.array(z.object({ id: Id, score: z.number() })),
  asked_at: Timestamp,
  /** Who was meant, or `null` for nobody. Absent until someone has decided. */
  subject: Id.nullable().optional(),
});
type Review = z.infer<typeof Review>;

/** Says whom a partner's query means. Where that is uncertain, it means nobody until a person has decided. */
export class Reviews {
  readonly #bus: Bus;
  readonly #register: Register;
  readonly #store: Store<Review>;
  readonly #open = new Set<string>();
  #watch?: Watch;

  constructor(bus: Bus, register: Register) {
    this.#bus = bus;
    this.#register = register;
    this.#store = bus.store(buckets.subjectReviews, Review, {
      summarise: ({ subject }) => ({ isOpen: subject === undefined }),
    });
  }

  /** The subject's id, or else why there is none. */
  async resolve(
    query: Query,
    partner: { id: string; did: string },
  ): Promise<{ id: string } | { why: 'no_match' | 'in_review' }> {
    const found = (await this.#register.index()).resolve(query);
    if (found.is !== 'review') return found.is === 'match' ? { id: found.id } : { why: 'no_match' };

    // A decision holds among the candidates that its maker saw.
    const id = deriveId('review', partner.did, JSON.stringify([query, found.candidates.map((each) => each.id).sort()]));
    const fresh = {
      id,
      partner: partner.id,
      query: { ...query },
      candidates: found.candidates,
      asked_at: new Date().toISOString(),
    };
    const { state } = await this.#store.apply(id, (known) => ({ state: known ? undefined : fresh, publish: [] }));
    if (state?.subject === undefined) return { why: 'in_review' };
    return state.subject ? { id: state.subject } : { why: 'no_match' };
  }

  /** The oldest that wait, each with what is held about its candidates. */
  async list() {
    this.#watch ??= this.#bus.watchSummaries(
      buckets.subjectReviews,
      z.object({ isOpen: z.boolean() }),
      (id, summary) => (summary?.isOpen ? this.#open.add(id) : this.#open.delete(id)),
    );
    await this.#watch.catchUp();
    const index = await this.#register.index();
    const found = [];
    for (const id of this.#open) {
      const review = await this.#store.get(id);
      // One that has expired leaves no trace for the watch.
      if (!review) this.#open.delete(id);
      else found.push({ ...review, candidates: review.candidates.map((each) => ({ ...index.get(each.id), ...each })) });
      if (found.length === LISTED) break;
    }
    return found;
  }

  /** A decision can be corrected, for as long as the review is kept. */
  async decide(id: string, subject: string | null, actor: Principal): Promise<Review> {
    const review = await this.#store.get(id);
    if (!review)
      throw new ParleyError('not_found', 'There is no such review. It may have expired: see parley reviews.');
    if (subject !== null && !review.candidates.some((each) => each.id === subject)) {
      throw new ParleyError(
        'invalid_message',
        "That subject is not among the review's candidates. Name one of them, or none.",
      );
    }
    const event = {
      type: 'review.decided',
      actor,
      partner: review.partner,
      details: { review: id, matched: subject !== null },
    };
    await this.#bus.publish(subjects.auditEvent.message({ id: crypto.randomUUID(), ...event, content: { subject } }));
    await this.#store.apply(id, () => ({ state: { ...review, subject }, publish: [] }));
    return { ...review, subject };
  }
}
