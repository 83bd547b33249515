import { z } from 'zod';
import { Authority } from './audit-messages.ts';
import { Classification } from './classification.ts';
import { Count, Id, Timestamp } from './fields.ts';
import { ToolCall } from './tool-messages.ts';

const DID_PREFIX = 'did:key:';

export const Did = z.string().regex(/^did:key:z6Mk[1-9A-HJ-NP-Za-km-z]{44}$/, 'must be an Ed25519 did:key');

/** A DID as one token of a subject. */
export const didToken = (did: string) => did.slice(DID_PREFIX.length);
export const didOfToken = (token: string) => DID_PREFIX + token;

export const EnvelopeId = z.string().regex(/^[\w-]{1,64}$/, 'must be 1 to 64 letters, digits, _ or -');

/** The `group` of what travels over A2A. Any other names a SLIM group. */
export const A2A_GROUP = 'bridge:a2a';

/** Who a request is for, first, and then who acts for them. */
export const Chain = z.array(
  z.object({ class: z.string().regex(/^\w{1,32}$/), id: z.string().regex(/^\P{C}{1,48}$/u) }),
);
export type Chain = z.infer<typeof Chain>;

/** One envelope between this organisation and a partner. It is stored once, and is its own audit event. */
const ExchangeEntry = Authority.extend({
  id: EnvelopeId,
  /** `request`, `response`, `refusal`, `countersignature`, `confirmation`, `receipt`, `checkpoint`, `keys` or `withdrawal`. */
  kind: z.string(),
  in_reply_to: EnvelopeId.optional(),
  /** On the refusal of a response: the request that the response was to. */
  refuses_answer_to: EnvelopeId.optional(),
  partner: Id,
  did: Did,
  /** The bridge's name for the way to the partner. */
  group: Id,
  issued_at: Timestamp,
  expires_at: Timestamp,
  /** The envelope's content before encryption, and its digest. A refused envelope's content is not kept. */
  text: z.string().optional(),
  digest: z.string().optional(),
  /** On the answer to a request: milliseconds since that request. */
  latency_ms: Count.optional(),
});

/** An envelope that was released. It is in the outbox until the partner has it. */
export const Sent = ExchangeEntry.extend({
  chain: Chain.optional(),
  /** What it goes under, if it is about a person. */
  consent: z.object({ subject: Id, id: Id }).optional(),
  /** On a request: the local call that waits for the answer. */
  call: ToolCall.pick({ id: true, execution_id: true, name: true, trace_id: true }).optional(),
  /** On a request or a countersignature: the trace that the reply to it rejoins. */
  traceparent: z.string().optional(),
});
export type Sent = z.infer<typeof Sent>;

/** An envelope whose sender is proven, with the verdict on it. */
export const Received = ExchangeEntry.extend({
  /** It was not admitted, for the reason that `code` names and this gives in words. */
  refused: z.string().optional(),
  /** The envelope as it came, which proves what the partner said. */
  jws: z.string().optional(),
  received_at: Timestamp,
  /** On a request that was admitted: who serves it, and for a tool, what its result counts as. */
  server: z.object({ agent: Id, tool: Id, classification: Classification }).partial().optional(),
  /** Whom it is about, and the keys that lead to where it names them. */
  subject: z.object({ id: Id, path: z.array(z.string()) }).optional(),
  /** The partner's name for the conversation that a request carries on. */
  thread: Id.optional(),
  /** On a receipt: the envelopes that the partner has stored. */
  receipt_for: z.array(EnvelopeId).optional(),
});
export type Received = z.infer<typeof Received>;

/** The work for a partner's request is a call with this id, whether a tool or an agent does it. */
export const servedCallId = ({ did, id }: Pick<Received, 'did' | 'id'>) => `exchange:${didToken(did)}:${id}`;

export function requestOfCall(callId = ''): { did: string; id: string } | undefined {
  const [, token, id] = callId.match(/^exchange:(\w+):([\w-]{1,64})$/) ?? [];
  return token && id ? { did: didOfToken(token), id } : undefined;
}

/** Where an entry is stored. A request has one place for each step, so it is served once and answered once. */
export function placeOf(did: string, kind: string, id: string): string {
  return `${didToken(did)}.${kind === 'response' || kind === 'refusal' ? 'answer' : kind}.${id}`;
}
