import { type Access, Denial, delegate, toolsIn, type Wish } from '@parley/access';
import type { TokenKey } from '@parley/identity';
import { classOf, Id, ParleyError, type Principal, parseAs, revokedError, subjects } from '@parley/protocol';
import { z } from 'zod';

const ACCESS_TOKEN = 'urn:ietf:params:oauth:token-type:access_token';
export const TOKEN_EXCHANGE = 'urn:ietf:params:oauth:grant-type:token-exchange';

const TokenType = z
  .string()
  .regex(
    /^urn:ietf:params:oauth:token-type:(access_token|id_token|jwt)$/,
    'must name an access_token, id_token or jwt',
  );

/** RFC 8693, with `agent`, `purpose` and `expires_in` added. */
export const ExchangeRequest = z
  .object({
    grant_type: z.literal(TOKEN_EXCHANGE),
    subject_token_type: TokenType,
    actor_token: z.string().optional(),
    agent: z
      .string()
      .regex(/^[\w.:-]{1,48}$/, 'must be 1 to 48 letters, digits or ._:-')
      .optional(),
    scope: z
      .string()
      .max(2000)
      .regex(/^[\w* -]*$/, 'must be patterns of tool names, with spaces between them')
      .optional(),
    purpose: Id.optional(),
    expires_in: z.coerce.number().int().positive().optional(),
  })
  .refine(({ agent, actor_token }) => !agent !== !actor_token, {
    path: ['agent'],
    error: 'is needed, or else actor_token',
  });

export interface Exchanging {
  access: Access;
  key: TokenKey;
  /** In milliseconds. */
  maxLifetime: number;
}

/** Gives the subject's authority, or less, to an agent that it names or to a workload that proves itself. */
export async function exchangeToken({ access, key, maxLifetime }: Exchanging, subject: Principal, form: object) {
  const { agent = '', actor_token, scope, purpose, expires_in } = parseAs(ExchangeRequest, form);
  const actor: Wish['actor'] = actor_token
    ? await provenActor(access, actor_token, subject)
    : { class: 'agent', sub: agent };
  const revoked = (await access.revocations()).linkOf(subject, { class: actor.class, id: actor.sub });
  if (revoked) throw new Denial({ actor: subject, needs: 'standing' }, revokedError(revoked).message, 'revoked');

  const wish = {
    actor,
    tools: scope === undefined ? undefined : toolsIn(scope),
    purpose,
    lifetime: expires_in && expires_in * 1000,
  };
  const made = await delegate(key, subject, wish, maxLifetime).catch((error) => {
    if (!(error instanceof ParleyError) || error.code !== 'scope_widened') throw error;
    throw new Denial({ actor: subject, needs: 'narrower_scope' }, error.message, error.code);
  });
  const details = { token: made.id, to: `${actor.class}:${actor.sub}`, scope: made.scope, expires_in: made.expires_in };
  await access.bus.publish(
    subjects.auditEvent.message({
      id: made.id,
      type: 'token.delegated',
      actor: subject,
      purpose: made.purpose,
      details,
    }),
  );
  return {
    access_token: made.token,
    issued_token_type: ACCESS_TOKEN,
    token_type: 'Bearer',
    expires_in: made.expires_in,
    scope: made.scope,
  };
}

async function provenActor(access: Access, token: string, subject: Principal): Promise<Wish['actor']> {
  const actor = await access.authenticate({ token });
  if (classOf(actor) === 'workload') return { class: 'workload', sub: actor.id, proof: actor.proof };
  throw new Denial({ actor: subject, needs: 'class workload' }, "Permission denied: actor_token must be a workload's.");
}
