import { isDeepStrictEqual } from 'node:util';
import { sign } from '@parley/identity';
import {
  A2A_GROUP,
  asText,
  type Chain,
  type Classification,
  type ContractRef,
  didToken,
  ParleyError,
  type Principal,
  type Received,
  type Sent,
  subjects,
} from '@parley/protocol';
import { findPartner } from '../checks/partner-checks.ts';
import { refusalIn } from '../checks/run-checks.ts';
import type { Data } from '../checks/share.ts';
import { dataIn } from '../envelope/content.ts';
import type { Door } from '../exchange/context.ts';
import { audit, lifetime, refusalOf } from '../exchange/entries.ts';
import { recheck } from '../exchange/recheck.ts';
import { workIdOf } from '../exchange/work.ts';
import { contractFor, openTo, type Partner } from '../policy/policy.ts';
import { takeSaid } from './take.ts';

const NOTICE_TYPE = 'parley-withdrawal+jws';
const NOTICES_AT_ONCE = 100;

const ERASED = 'The answer is no longer held, because a consent was withdrawn. Delete any copy of it.';

interface Asking {
  id: string;
  /** Requests with the same thread, operation, purpose and subject are one conversation. */
  thread: string;
  data: Data;
  /** Each of these has a default, from the policy. */
  operation?: string;
  contract?: ContractRef;
  purpose?: string;
  classification?: Classification;
  chain?: Chain;
}

export type Outcome = { data: Data; classification?: Classification } | { code: string; reason: string };

export const fetched = (notice: Sent) => audit('withdrawal.fetched', notice);

/** One partner's side of the gateway, for a bridge that has proven who is calling and holds its answers until asked. */
export class FrontDesk {
  readonly partner: Partner;
  readonly #door: Door;
  readonly #caller: Principal;

  static async open(door: Door, caller: Principal): Promise<FrontDesk> {
    return new FrontDesk(door, caller, findPartner(await door.directory.current(), caller.id));
  }

  constructor(door: Door, caller: Principal, partner: Partner) {
    this.#door = door;
    this.#caller = caller;
    this.partner = partner;
  }

  /** Stores a request with the verdict on it. The same one again changes nothing. */
  async ask({ id, thread, data, chain, classification = 'public', ...wanted }: Asking): Promise<Received> {
    const operation = wanted.operation ?? this.#onlyOperation();
    const current = contractFor(this.partner, operation);
    const terms = current?.operations.get(operation);
    if (!current || !terms) {
      throw new ParleyError('operation_not_in_contract', `No contract has that operation. ${this.#choices()}.`);
    }
    const { contract = current.ref, purpose = terms.purposes[0] } = wanted;
    const { expires_at } = lifetime(this.#door, terms.max_latency);
    const claims = { kind: 'request', contract, operation, purpose, classification };
    const said = { id, group: A2A_GROUP, expires_at, thread, claims, data, chain, proof: this.#caller.proof };
    const request = await takeSaid(this.#door, this.partner, said);
    const isSame =
      request.operation === operation &&
      request.thread === thread &&
      request.purpose === purpose &&
      (!request.text || isDeepStrictEqual(dataIn(request.text), data));
    if (isSame && request.group === A2A_GROUP) return request;
    throw new ParleyError('id_reused', 'That id was given with other content. Use each once.');
  }

  /** One of this partner's requests, and never another's. */
  async request(id: string): Promise<Received | undefined> {
    const found = await this.#door.ledger.received.whole(this.partner.did, 'request', id);
    return found?.group === A2A_GROUP ? found : undefined;
  }

  /** Every reading is a release, so a response is held against the policy and the consents of this moment. */
  async outcomeOf(request: Received, wasAnswered: boolean): Promise<Outcome | undefined> {
    if (request.refused) return { code: request.code ?? 'internal', reason: request.refused };
    const answer = await this.#door.ledger.sent.whole(request.did, 'response', request.id);
    if (!answer) return wasAnswered ? { code: 'subject_not_available', reason: ERASED } : undefined;
    const data = dataIn(answer.text);
    if (answer.kind === 'refusal') return { code: asText(data.code), reason: asText(data.reason) };
    try {
      await recheck(this.#door, { ...answer, actor: { ...answer.actor, proof: this.#caller.proof } });
      return { data, classification: answer.classification };
    } catch (error) {
      const { code, message: reason } = refusalIn(error);
      await this.#door.bus.publish(
        audit('release.withdrawn', answer, { code, exchange_id: request.id, details: { kind: 'response' } }),
      );
      return { code, reason };
    }
  }

  /** Takes the place of the request's answer, unless that is already there, and stops its agent. */
  async cancel(request: Received): Promise<void> {
    const { bus } = this.#door;
    const refusal = refusalOf(this.#door, request, { code: 'cancelled', message: 'The caller cancelled it.' });
    await bus.publish(subjects.exchangeSent.message(refusal));
    const signal = {
      signal_id: refusal.id,
      type: 'cancel' as const,
      loop_id: workIdOf(request),
      principal: request.actor,
    };
    await bus.publish(subjects.agentSignal.message(signal));
  }

  /** The notices of withdrawal that wait for a partner with no group, each signed, with the place to go on from. */
  async withdrawals(after: number): Promise<{ withdrawals: string[]; next: number }> {
    const { bus, keys } = this.#door;
    const page = { withdrawals: [] as string[], next: after };
    const notices = `${didToken(this.partner.did)}.withdrawal.*`;
    for await (const { payload, seq } of bus.after(subjects.exchangeSent, notices, after)) {
      const claims = { jti: payload.id, iss: keys().did, aud: payload.did, ...dataIn(payload.text) };
      await bus.publish(fetched(payload));
      page.next = seq;
      page.withdrawals.push(await sign(claims, NOTICE_TYPE, keys().signing));
      if (page.withdrawals.length === NOTICES_AT_ONCE) break;
    }
    return page;
  }

  #onlyOperation(): string {
    const [only, other] = openTo(this.partner);
    if (only && !other) return only.operation.name;
    throw new ParleyError('operation_not_in_contract', `The message names no operation. ${this.#choices()}.`);
  }

  #choices(): string {
    const names = openTo(this.partner).map(({ operation }) => operation.name);
    return names.length
      ? `Set metadata.operation to one of: ${names.join(', ')}`
      : "None is open to you. Ask the provider's operator";
  }
}
