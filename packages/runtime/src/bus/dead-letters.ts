import { headers } from '@nats-io/transport-node';
import { type DeadLetter, deriveId, looksLikeCommand, ParleyError, type Principal, subjects } from '@parley/protocol';
import type { Uses } from '../logins/uses.ts';
import { REFERENCE } from './large-bodies.ts';
import type { Link } from './link.ts';
import { isStored, publish } from './publish.ts';
import { tryReadPayload } from './read-payload.ts';

const { deadLetter, auditEvent, userMessage } = subjects;

/** For any other, whoever waited has had a final error, or a copy could pass for a new decision. */
const RETRIED = [
  userMessage,
  subjects.userResponse,
  subjects.agentComplete,
  subjects.agentFailed,
  subjects.approvalPending,
];

export const deadLetterUses: Uses = { reads: [deadLetter], publishes: [...RETRIED, auditEvent] };

export interface Letter extends DeadLetter {
  /** Its place in `DEAD_LETTERS`. */
  id: number;
  state: 'can_be_retried' | 'retried' | 'final';
}

/** What was set aside, for operators. */
export class DeadLetters {
  readonly #link: Link;
  readonly #source: string;

  constructor(link: Link, source: string) {
    this.#link = link;
    this.#source = source;
  }

  /** The newest before `before`, without their bodies. */
  async list(limit: number, before = Number.POSITIVE_INFINITY): Promise<Omit<Letter, 'body_base64'>[]> {
    const { first_seq, last_seq } = (await this.#link.jsm.streams.info(deadLetter.stream)).state;
    const letters = [];
    for (let id = Math.min(last_seq, before - 1); id >= Math.max(1, first_seq) && letters.length < limit; id--) {
      const letter = await this.#read(id);
      if (!letter) continue;
      const { body_base64, ...facts } = letter;
      letters.push(facts);
    }
    return letters;
  }

  async get(id: number): Promise<Letter> {
    const letter = await this.#read(id);
    if (letter) return letter;
    throw new ParleyError('not_found', 'There is no such dead letter. List them to see the ids.');
  }

  /** Publishes the message again. It is taken from its own stream, because a letter says only what its writer claims. */
  async retry(id: number, actor: Principal): Promise<Letter> {
    const letter = await this.get(id);
    if (letter.state !== 'can_be_retried') {
      const why =
        letter.state === 'retried'
          ? 'It has been retried'
          : 'It was a command, or whoever waited for it has been told that it failed';
      throw new ParleyError('not_pending', `${why}. Have its sender send the work again.`);
    }
    const { stream = '', sequence: seq = 0, subject, received_at: since } = letter;
    const original = await this.#link.jsm.streams.getMessage(stream, { seq });
    if (original?.subject !== subject)
      throw new ParleyError('not_found', `${stream} no longer has it. Have its sender send it again.`);

    const event = retryEvent(letter, actor);
    const header = headers();
    const reference = original.header.get(REFERENCE);
    if (reference) header.set(REFERENCE, reference);
    if (!(await isStored(this.#link, { stream, subject, id: event.id, since, payload: {} })))
      await this.#link.js.publish(subject, original.data, { msgID: event.id, headers: header });
    await publish(this.#link, event, this.#source);
    return { ...letter, state: 'retried' };
  }

  async #read(id: number): Promise<Letter | undefined> {
    const stored = await this.#link.jsm.streams.getMessage(deadLetter.stream, { seq: id });
    const payload = stored && (await tryReadPayload(this.#link, deadLetter, stored));
    if (!payload) return undefined;
    const letter = { ...payload, id };
    if (!mayRetry(letter) || (await this.#isCommand(letter))) return { ...letter, state: 'final' };
    return { ...letter, state: (await isStored(this.#link, retryEvent(letter))) ? 'retried' : 'can_be_retried' };
  }

  /** A chat command may be a decision, such as `/approve`, and must not count later than it was given. */
  async #isCommand({ stream = '', sequence: seq = 0, subject }: DeadLetter): Promise<boolean> {
    if (!subject.startsWith(`${userMessage.prefix}.`)) return false;
    const original = await this.#link.jsm.streams.getMessage(stream, { seq });
    if (!original) return false;
    const { data, header } = original;
    const message = await tryReadPayload(this.#link, userMessage, { subject, data, header });
    return message !== undefined && looksLikeCommand(message);
  }
}

/** A channel writes its own letters, and must not have another's message sent again. */
function mayRetry({ service, subject, stream, sequence }: DeadLetter): boolean {
  const [, channel] = service.match(/^channel-(.*)/s) ?? [];
  if (channel !== undefined && !subject.startsWith(`${subjects.userResponse.prefix}.${channel}.`)) return false;
  return Boolean(sequence) && RETRIED.some((each) => each.stream === stream && subject.startsWith(`${each.prefix}.`));
}

function retryEvent(
  { id, service, code, received_at }: DeadLetter & { id: number },
  actor: Principal = { class: 'workload', id: 'bus', chain: [] },
) {
  const details = { letter: id, service: service.slice(0, 100), code: code.slice(0, 100) };
  return auditEvent.message({ id: deriveId('retried', id, received_at), type: 'dead_letter.retried', actor, details });
}
