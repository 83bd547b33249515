import { type OrgKeys, openKeys, sign } from '@parley/identity';
import { buckets, DAY_MS, deriveId, ParleyError, type Principal, subjects } from '@parley/protocol';
import { type Bus, type MeshConfig, retentionOf, setting, type Uses } from '@parley/runtime';
import { z } from 'zod';
import { findPartner } from '../checks/partner-checks.ts';
import { moment } from '../policy/moment.ts';
import { isPath } from '../policy/sharing-file.ts';
import { Directory } from '../state/directory.ts';
import { timeAt } from '../time.ts';
import { announceWithdrawals } from './announce-withdrawals.ts';
import { type Consent, type ConsentFile, consentEvent, EMPTY, isLive, isOpen, type Scope } from './consent-file.ts';
import { Consents } from './consents.ts';
import { MAX_PATH_LENGTH } from './exposed-fields.ts';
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
    .array(
      setting.text.refine((path) => path.length <= MAX_PATH_LENGTH && isPath(path), 'must be a path like address.city'),
    )
    .min(1)
    .max(100),
  until: Until,
});
export const Answering = z.object({ answer: z.enum(['grant', 'refuse']), until: Until.optional() });

const missing = (what: string) => new ParleyError('not_found', `There is no such ${what}. List them to see the ids.`);

/** For consents alone. Loading subjects and deciding reviews also writes their buckets. */
export const deskUses: Uses = {
  reads: [buckets.subjects, buckets.partners],
  writes: [buckets.consents],
  publishes: [
    subjects.auditEvent,
    subjects.auditErase,
    { ...subjects.exchangeSent, filter: 'exchange.sent.*.withdrawal.*' },
  ],
};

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
    this.register = new Register(bus, mesh);
    this.reviews = new Reviews(bus, this.register);
    this.#consents = new Consents(bus);
  }

  /** Every consent, with what was shared under it, and the requests that wait for an answer. */
  async list(subject: string) {
    const { consents, requests } = await this.#consents.of(subject);
    return {
      subject,
      consents: consents.map((each) => ({ ...each, state: stateOf(each) })),
      requests: requests.filter(isOpen),
    };
  }

  async grant(subject: string, { partner: name, purpose, fields, until }: z.infer<typeof Granting>, actor: Principal) {
    const partner = findPartner(await this.#partners().current(), name);
    const purposes = [...new Set(partner.contracts.flatMap((contract) => contract.purposes))];
    if (!purposes.includes(purpose)) {
      throw new ParleyError(
        'purpose_not_allowed',
        `No contract with ${partner.id} has that purpose. Use one of: ${purposes.join(', ')}.`,
      );
    }
    const scope = { partner: partner.id, did: partner.did, purpose, fields };
    const consent = await this.#issue(subject, { ...scope, id: crypto.randomUUID() }, until, actor);
    await this.#consents.store.apply(subject, (file = EMPTY) => ({ state: withConsent(file, consent), publish: [] }));
    return consent;
  }

  /** Grants just what a request asks for, or refuses it. Of two answers, the first to be stored stands. */
  async answer(subject: string, id: string, { answer, until }: z.infer<typeof Answering>, actor: Principal) {
    const openIn = ({ requests }: ConsentFile) => requests.find((each) => each.id === id && isOpen(each));
    const ask = openIn(await this.#consents.of(subject));
    if (!ask) throw missing('open request');
    const { partner, did, purpose, fields, expires_at } = ask;
    const terms = { partner, did, purpose, fields, id: deriveId('consent', subject, id, expires_at) };
    const consent =
      answer === 'grant' ? await this.#issue(subject, terms, until ?? Date.now() + ANSWERED_MS, actor) : undefined;

    const { changed } = await this.#consents.store.apply(subject, (file = EMPTY) => {
      const open = openIn(file);
      const answered = { ...ask, answer: consent ? ('granted' as const) : ('refused' as const) };
      const next = { ...file, requests: file.requests.map((each) => (each === open ? answered : each)) };
      return { state: open && (consent ? withConsent(next, consent) : next), publish: [] };
    });
    if (!changed) throw missing('open request');
    if (!consent) await this.#bus.publish(consentEvent('consent.refused', subject, terms, actor));
    return consent;
  }

  /** Ends a consent, and tells the partner if it has had anything. */
  async withdraw(subject: string, id: string, actor: Principal): Promise<Consent> {
    const consent = (await this.#withdraw(subject, (each) => each.id === id, actor)).find((each) => each.id === id);
    if (consent) return consent;
    throw missing('consent');
  }

  /** Their consents end first, so that each partner who has their data is told, and a later subject inherits none. */
  async remove(subject: string, actor: Principal): Promise<void> {
    if (!(await this.register.get(subject))) throw missing('subject');
    await this.#withdraw(subject, matters, actor);
    await this.#consents.store.apply(subject, (file) => ({ state: file && EMPTY, publish: [] }));
    await this.register.change([], [subject], actor);
  }

  async #withdraw(subject: string, isMeant: (consent: Consent) => boolean, actor: Principal): Promise<Consent[]> {
    const bus = this.#bus;
    const consents = this.#consents;
    const ends = (consent: Consent) => !consent.withdrawn_at && isMeant(consent);
    const ending = { withdrawn_at: new Date().toISOString(), unannounced: actor };
    await consents.store.apply(subject, (file = EMPTY) => {
      const next = file.consents.map((each) => (ends(each) ? { ...each, ...ending } : each));
      return { state: file.consents.some(ends) ? { ...file, consents: next } : undefined, publish: [] };
    });
    const retention = retentionOf(this.#mesh.nats);
    await announceWithdrawals({ bus, consents, directory: this.#partners(), retention }, subject);
    return (await consents.of(subject)).consents;
  }

  /** Signs a consent, and audits it before it is stored, so that none is in force without a record. */
  async #issue(subject: string, scope: Scope & { id: string }, until: number, actor: Principal): Promise<Consent> {
    this.#keys ??= openKeys(this.#mesh);
    const { did, signing } = (await this.#keys)();
    const times = { granted_at: new Date().toISOString(), expires_at: timeAt(until) };
    const terms = { ...scope, ...times, granted_by: actor.id };
    await this.#bus.publish(consentEvent('consent.granted', subject, terms, actor));
    return { ...terms, receipt: await sign({ iss: did, subject, ...terms }, RECEIPT_TYPE, signing) };
  }

  #partners(): Directory {
    this.#directory ??= new Directory(this.#bus);
    return this.#directory;
  }
}

function stateOf(consent: Consent) {
  if (consent.withdrawn_at) return 'withdrawn';
  return isLive(consent) ? 'in_force' : 'expired';
}

/** One that has ended and was never used says nothing that the audit log does not. */
const matters = (consent: Consent) => isLive(consent) || Boolean(consent.shared ?? consent.unannounced);

function withConsent(file: ConsentFile, consent: Consent): ConsentFile {
  const next = { ...file, consents: [...file.consents.filter(matters), consent] };
  if (Buffer.byteLength(JSON.stringify(next)) <= MAX_RECORD_BYTES) return next;
  throw new ParleyError('message_too_large', 'This subject has too many consents. Withdraw some that are not in use.');
}
