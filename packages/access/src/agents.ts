import { randomUUID } from 'node:crypto';
import { TOKEN_ALGORITHM, type TokenKey, USER_TOKEN } from '@parley/identity';
import { Id, matchesAny, ParleyError, type Principal, type Proof } from '@parley/protocol';
import { jwtVerify, SignJWT } from 'jose';
import { z } from 'zod';
import { principalFor, proofOf } from './proofs.ts';
import { Refused, refuseFor } from './refused.ts';

export const AGENT_TOKEN_TYPE = 'parley-agent+jwt';
const MAX_HOPS = 8;

/** RFC 8693: the outermost is who acts now. */
const Act = z.object({
  sub: Id,
  class: z.enum(['agent', 'workload']),
  get act() {
    return Act.optional();
  },
});
type Act = z.infer<typeof Act>;

const Delegated = z.object({
  class: z.enum(['human', 'workload']),
  act: Act,
  scope: z.string(),
  purpose: Id,
  roles: z.array(z.string()).optional(),
  /** The ids of the tokens that it was made from. */
  from: z.array(Id),
});

export interface Wish {
  /** Who will act, and what proved that, if anything. */
  actor: Pick<Act, 'sub' | 'class'> & { proof?: Proof };
  /** Each of these three is the subject's own, if it is left out. */
  tools?: string[];
  purpose?: string;
  /** In milliseconds. */
  lifetime?: number;
}

export const toolsIn = (scope: string) => scope.split(' ').filter(Boolean);

export async function delegatedAgent(key: TokenKey, token: string): Promise<Principal> {
  const { payload } = await jwtVerify(token, key.secret, { ...USER_TOKEN, typ: AGENT_TOKEN_TYPE }).catch(refuseFor);
  const { data: claims } = Delegated.safeParse(payload);
  if (!claims) throw new Refused('malformed');
  const own = proofOf('delegation', token, payload);
  const proof = {
    ...own,
    tokens: [...claims.from, ...own.tokens],
    tools: toolsIn(claims.scope),
    purpose: claims.purpose,
    roles: claims.roles,
  };
  const chainOf = (act?: Act): Principal['chain'] =>
    act ? [...chainOf(act.act), { class: act.class, id: act.sub }] : [];
  return { ...principalFor(claims.class, payload.sub, key.org, proof), chain: chainOf(claims.act) };
}

/** Makes a token by which the actor speaks for `subject`. It throws unless that is no more than the subject has. */
export async function delegate(key: TokenKey, subject: Principal, wish: Wish, maxLifetime: number) {
  const { tools: held = ['*'], purpose: heldPurpose, roles } = subject.proof ?? {};
  const { tools = subject.proof?.tools, purpose = heldPurpose, lifetime = maxLifetime } = wish;
  const widened = (what: string) => new ParleyError('scope_widened', `A delegation can only narrow, and ${what}.`);
  if (!tools || !purpose)
    throw new ParleyError('invalid_message', 'A delegation needs its tools and its purpose. Name both.');
  // A `*` in the new pattern is met only by a `*` in one that is held, so this also holds for every name that it matches.
  const extra = tools.find((pattern) => !matchesAny(pattern, held));
  if (extra) throw widened(`the subject's token does not have ${extra}. Ask for less`);
  if (heldPurpose && purpose !== heldPurpose)
    throw widened(`the subject's token is for ${heldPurpose}. Keep that purpose`);
  if (subject.chain.length >= MAX_HOPS) {
    throw new ParleyError('message_too_deep', `A token can be delegated ${MAX_HOPS} times. Start from an earlier one.`);
  }

  const now = Math.floor(Date.now() / 1000);
  const { proof: actorProof, ...actor } = wish.actor;
  const restsOn = [subject.proof, actorProof].filter((proof) => proof !== undefined);
  const limits = restsOn.map(({ expires_at }) => Math.floor(Date.parse(expires_at) / 1000));
  const exp = Math.min(now + Math.ceil(Math.min(lifetime, maxLifetime) / 1000), ...limits);
  const earlier = subject.chain.reduce<object | undefined>(
    (act, link) => ({ sub: link.id, class: link.class, act }),
    undefined,
  );
  const jti = randomUUID();
  const scope = tools.join(' ');
  const from = [...new Set(restsOn.flatMap(({ tokens }) => tokens))];
  const claims = { sub: subject.id, class: subject.class, act: { ...actor, act: earlier }, scope, purpose, from };
  const token = await new SignJWT({ ...claims, roles, jti, aud: USER_TOKEN.audience, iat: now, exp })
    .setProtectedHeader({ alg: TOKEN_ALGORITHM, typ: AGENT_TOKEN_TYPE })
    .sign(key.secret);
  return { token, id: jti, scope, purpose, expires_in: exp - now };
}
