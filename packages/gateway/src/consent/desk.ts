import { type OrgKeys, openKeys, sign } from '@parley/identity';
import { deriveId, ParleyError, type Principal, subjects } from '@parley/protocol';
import { type Bus, DEFAULT_RETENTION_MS, type MeshConfig, setting } from '@parley/runtime';
import { z } from 'zod';
import { findPartner } from '../checks/partner-checks.ts';
import { notice } from '../exchange/notices.ts';
import { DAY_MS, moment } from '../policy/moment.ts';
import { isPath } from '../policy/sharing-file.ts';
import { Directory } from '../state/directory.ts';
import { type Consent, EMPTY, isLive, isOpen, type Scope } from './consent-file.ts';
import { Consents } from './consents.ts';
import { Register } from './register.ts';
import { Reviews } from './reviews.ts';

const RECEIPT_TYPE = 'parley-consent-receipt+jws';
/** How long a consent lasts that was given by answering a request, with no date. */
const ANSWERED_MS = 30 * DAY_MS;
/** A subject's record must fit one message. */
const MAX_RECORD_BYTES = 400_000;

const Until = moment(DAY_MS).refine((time) => time > Date.now(), 'must be in the future');

export const Granting = z.object({
  partner: setting.text,
  purpose: setting.text,
  fields: z
    .array(setting.text.refine((path) => path.length <= 200 && isPath(path), 'must be a path like address.city'))
    .min(1)
    .max(100),
  until: Until,
});
export const Answering = z.object({ answer: z.enum(['grant', 'refuse']), until: Until.optional() });

const missing = (what: string) => new ParleyError('not_found', `There is no such ${what}. List them to see the ids.`);

/** What subjects and operators do with consents, subjects and reviews. Who may do it is for the caller to check. */
export class ConsentDesk {
  readonly register: Register;
  readonly reviews: Reviews;
  readonly #bus: Bus;
  readonly #mesh: MeshConfig;
  readonly #consents: Consents;
  #directory?: Directory;
  #keys?: Promise<() => OrgKeys>;

  constructor(bus: Bus, mesh: MeshConfig) {
    this.#bus = bus;
    this.#mesh = mesh;
    this.register = new Register(bus);
    this.reviews = new Reviews(bus, this.register);
    this.#consents = new Consents(bus);
  }

  /** Every consent, with what was shared under it, and the requests that wait for an answer. */
  async list(subject: string) {
    const { consents, requests } = await this.#consents.of(subject);
    const stateOf = (consent: Consent) =>
      consent.withdrawn_at ? 'withdrawn' : isLive(consent) ? 'in_force' : 'expired';
    return {
      subject,
      consents: consents.map((each) => ({ ...each, state: stateOf(each) })),
      requests: requests.filter(isOpen),
    };
  }

  async grant(subject: string, { partner: name, purpose, fields, until }: z.infer<typeof Granting>, actor: Principal) {
    const partner = findPartner(await this.#policy(), name);
    const purposes = [...new Set(partner.contracts.flatMap((contract) => contract.purposes))];
    if (!purposes.includes(purpose)) {
      throw new ParleyError(
        'purpose_not_allowed',
        `No contract with ${partner.id} has that purpose. Use one of: ${purposes.join(', ')}.`,
      );
    }
    return this.#add(
      subject,
      crypto.randomUUID(),
      { partner: partner.id, did: partner.did, purpose, fields },
      until,
      actor,
    );
  }

  /** Grants just what a request asks for, or refuses it. */
  async answer(subject: string, id: string, { answer, until }: z.infer<typeof Answering>, actor: Principal) {
    const ask = (await this.#consents.of(subject)).requests.find((each) => each.id === id && isOpen(each));
    if (!ask) throw missing('open request');
    const { partner, did, purpose, fields, expires_at } = ask;
    const consentId = deriveId('consent', subject, id, expires_at);
    const consent =
      answer === 'grant'
        ? await this.#add(
            subject,
            consentId,
            { partner, did, purpose, fields },
            until ?? Date.now() + ANSWERED_MS,
            actor,
          )
        : undefined;
    if (!consent) await this.#audit('consent.refused', subject, { ...ask, id: consentId }, actor);
    await this.#consents.store.apply(subject, (file = EMPTY) => {
      const requests = file.requests.map((each) =>
        each.id === id ? { ...each, answer: consent ? ('granted' as const) : ('refused' as const) } : each,
      );
      return { state: { ...file, requests }, publish: [] };
    });
    return consent;
  }

  /** Ends a consent, and tells the partner if it has had anything. Asking again after a failure finishes the job. */
  async withdraw(subject: string, id: string, actor: Principal): Promise<Consent> {
    const { state } = await this.#consents.store.apply(subject, (file = EMPTY) => {
      if (!file.consents.some((each) => each.id === id && !each.withdrawn_at)) return { publish: [] };
      const consents = file.consents.map((each) =>
        each.id === id ? { ...each, withdrawn_at: new Date().toISOString() } : each,
      );
      return { state: { ...file, consents }, publish: [] };
    });
    const consent = state?.consents.find((each) => each.id === id);
    if (!consent) throw missing('consent');
    await this.#audit('consent.withdrawn', subject, consent, actor);

    const { did, purpose, shared, withdrawn_at } = consent;
    const partner = shared && (await this.#policy()).byDid.get(did);
    if (shared && partner) {
      const data = {
        consent: id,
        purpose,
        withdrawn_at,
        fields: shared.fields,
        count: shared.count,
        requests: shared.exchanges,
      };
      const sender = { self: actor, retention: this.#mesh.nats.retention ?? DEFAULT_RETENTION_MS };
      await this.#bus.publish(notice(sender, partner, 'withdrawal', data));
    }
    return consent;
  }

  /** Their consents end first, so that none is left for a later subject with the same id. */
  async remove(subject: string, actor: Principal): Promise<void> {
    if (!(await this.register.get(subject))) throw missing('subject');
    for (const { id } of (await this.#consents.of(subject)).consents.filter(isLive))
      await this.withdraw(subject, id, actor);
    await this.#consents.store.apply(subject, (file) => ({ state: file && EMPTY, publish: [] }));
    await this.register.change([], [subject], actor);
  }

  async #add(subject: string, id: string, scope: Scope, until: number, actor: Principal): Promise<Consent> {
    this.#keys ??= openKeys(this.#mesh);
    const { did, signing } = (await this.#keys)();
    const terms = {
      ...scope,
      id,
      granted_at: new Date().toISOString(),
      granted_by: actor.id,
      expires_at: new Date(until).toISOString(),
    };
    const consent = { ...terms, receipt: await sign({ iss: did, subject, ...terms }, RECEIPT_TYPE, signing) };
    await this.#audit('consent.granted', subject, consent, actor);
    const { state } = await this.#consents.store.apply(subject, (file = EMPTY) => {
      if (file.consents.some((each) => each.id === id)) return { publish: [] };
      // One that has ended and was never used says nothing that the audit log does not.
      const next = { ...file, consents: [...file.consents.filter((each) => isLive(each) || each.shared), consent] };
      if (JSON.stringify(next).length <= MAX_RECORD_BYTES) return { state: next, publish: [] };
      throw new ParleyError(
        'message_too_large',
        'This subject has too many consents. Withdraw some that are not in use.',
      );
    });
    return state?.consents.find((each) => each.id === id) ?? consent;
  }

  /** The subject's id is content, so that it is erased in time. */
  #audit(type: string, subject: string, { id, partner, purpose, fields }: Scope & { id: string }, actor: Principal) {
    const event = {
      id: deriveId(type, id),
      type,
      actor,
      partner,
      purpose,
      details: { consent: id },
      content: { subject, fields },
    };
    return this.#bus.publish(subjects.auditEvent.message(event));
  }

  #policy() {
    this.#directory ??= new Directory(this.#bus);
    return this.#directory.current();
  }
}
