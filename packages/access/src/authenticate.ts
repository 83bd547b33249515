import { randomUUID, type X509Certificate } from 'node:crypto';
import { tokenKey, USER_TOKEN } from '@parley/identity';
import { buckets, type Principal, subjects } from '@parley/protocol';
import { allowance, type Bus, type MeshConfig, type Revoked, type Uses, watchRevocations } from '@parley/runtime';
import { decodeJwt, decodeProtectedHeader } from 'jose';
import { AGENT_TOKEN_TYPE, delegatedAgent } from './agents.ts';
import { localUser, oidcUsers } from './humans.ts';
import { API_KEY_PREFIX, ASSERTION_TYPE, partnerProofs } from './partners.ts';
import { Refused } from './refused.ts';
import { workloadIssuers, workloadWith } from './workloads.ts';

/** Anyone who can reach the port can be refused, and the log is for good. */
const AUDITED_A_MINUTE = 60;

export interface Credentials {
  token?: string;
  /** The client's, and whether `http.tls.client_ca_file` vouches for it. A token comes before it. */
  certificate?: X509Certificate;
  isVouchedFor?: boolean;
}

export interface Access {
  bus: Bus;
  revocations(): Promise<Revoked>;
  /** Says who is asking, and nothing of what they may do. A proof that does not hold is audited, and thrown. */
  authenticate(credentials: Credentials): Promise<Principal>;
}

export const accessUses: Uses = {
  reads: [buckets.revocations, buckets.partners],
  writes: [buckets.usedAssertions],
  publishes: [subjects.auditEvent],
};

export function openAccess(bus: Bus, mesh: MeshConfig): Access {
  const key = tokenKey(mesh);
  const partners = partnerProofs(bus, mesh);
  const revocations = watchRevocations(bus);
  const { oidc } = mesh.identity;
  const issuers = new Map(workloadIssuers(mesh));
  if (oidc) issuers.set(oidc.issuer, oidcUsers(oidc, mesh.org.id));
  const isAudited = allowance(AUDITED_A_MINUTE);

  /** What a token says of itself only picks the check. Each check has its own keys, and names its own class. */
  function byToken(token: string): Promise<Principal> {
    if (token.startsWith(API_KEY_PREFIX)) return partners.byApiKey(token);
    const { typ, iss } = unproven(token);
    if (typ === USER_TOKEN.typ) return localUser(key, token);
    if (typ === AGENT_TOKEN_TYPE) return delegatedAgent(key, token);
    if (typ === ASSERTION_TYPE) return partners.byAssertion(token, iss);
    const check = issuers.get(iss ?? '');
    if (check) return check(token);
    throw new Refused(typ?.startsWith('parley-') ? 'wrong_class' : 'wrong_issuer');
  }

  async function identify({ token, certificate, isVouchedFor }: Credentials): Promise<Principal> {
    if (token) return byToken(token);
    if (!certificate) throw new Refused('missing');
    const partner = await partners.byCertificate(certificate);
    if (!partner && !isVouchedFor) throw new Refused('wrong_issuer');
    return partner ?? workloadWith(certificate, mesh);
  }

  async function authenticate(credentials: Credentials): Promise<Principal> {
    let actor: Principal = { class: 'workload', id: 'unproven', chain: [] };
    try {
      actor = await identify(credentials);
      if ((await revocations()).linkOf(actor)) throw new Refused('revoked');
      return actor;
    } catch (error) {
      if (error instanceof Refused && error.reason !== 'missing' && isAudited(error.reason)) {
        await bus.publish(
          subjects.auditEvent.message({ id: randomUUID(), type: 'auth.refused', actor, code: error.reason }),
        );
      }
      throw error;
    }
  }
  return { bus, revocations, authenticate };
}

function unproven(token: string): { typ?: string; iss?: string } {
  try {
    const { typ } = decodeProtectedHeader(token);
    const { iss } = decodeJwt(token);
    return { typ: typeof typ === 'string' ? typ : undefined, iss };
  } catch {
    throw new Refused('malformed');
  }
}
