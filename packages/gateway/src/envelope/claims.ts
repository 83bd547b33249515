import { Chain, Classification, ContractRef, Did, EnvelopeId, Id } from '@parley/protocol';
import { z } from 'zod';

export const ENVELOPE_TYPE = 'parley-envelope+jws';
export const ENVELOPE_VERSION = 1;

/** Each of these is about a request, which its `in_reply_to` names. A refusal can be about any envelope. */
export const REPLIES = ['response', 'refusal', 'countersignature', 'confirmation'];
export const KINDS = ['request', ...REPLIES, 'receipt', 'checkpoint', 'keys', 'withdrawal'];

/** The most envelopes in one frame, or named by one receipt. */
export const MAX_ENVELOPES = 256;
/** The most links in a delegation chain. It also ends a request that partners pass around in a ring. */
export const MAX_CHAIN = 16;

const Seconds = z.int().min(0).max(4e10);

/** The payload of the JWS. Every member of the group can read it, `content` aside. */
export const Claims = z.object({
  v: z.literal(ENVELOPE_VERSION),
  jti: EnvelopeId,
  iss: Did,
  aud: z.string(),
  iat: Seconds,
  exp: Seconds,
  kind: z.string(),
  in_reply_to: EnvelopeId.optional(),
  contract: ContractRef.optional(),
  operation: Id.optional(),
  purpose: Id.optional(),
  classification: Classification.optional(),
  chain: Chain.optional(),
  /** A JWE, and the digest of what is in it. A receipt has neither. */
  content: z.string().optional(),
  digest: Id.optional(),
  received: z
    .array(z.object({ id: EnvelopeId, digest: Id.optional() }))
    .max(MAX_ENVELOPES)
    .optional(),
});
export type Claims = z.infer<typeof Claims>;
